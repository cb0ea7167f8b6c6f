.PHONY: compare
compare: all ## run every scheme on one field, workload and bomb, for the table in docs/choosing.md
	$(BUILD)/bin/motebed sweep configs/examples/compare.yaml --force -o $(BUILD)/compare.db
	$(BUILD)/bin/motebed query $(BUILD)/compare.db compare
