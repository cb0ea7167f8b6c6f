.PHONY: reproduction slurm-test
reproduction: all ## rerun the papers' claims into docs/reproduction.md; CLAIMS="greedy.fill" renews only some
	$(BUILD)/bin/motebed reproduce $(CLAIMS) --page docs/reproduction.md

slurm-test: all ## run a sweep through a real single-node Slurm on loopback
	@scripts/slurm-test.sh $(BUILD)/bin/motebed
