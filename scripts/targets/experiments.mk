.PHONY: reproduction figures slurm-test
reproduction: all ## rerun the papers' claims into docs/reproduction.md; CLAIMS="greedy.fill" renews only some
	$(BUILD)/bin/motebed reproduce $(CLAIMS) --page docs/reproduction.md

slurm-test: all ## run a sweep through a real single-node Slurm on loopback
	@scripts/slurm-test.sh $(BUILD)/bin/motebed

figures: all ## redraw the papers' figures and tables into results/figures/; FIGURES="cuevas" draws only some
	$(BUILD)/bin/motebed reproduce $(FIGURES) --figures results/figures --force
