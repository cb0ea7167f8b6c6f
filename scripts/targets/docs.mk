.PHONY: test-docs
test-docs: all ## run the commands of every page of the manual
	@scripts/packages.sh test docs
	@scripts/test-docs.sh $(BUILD)
