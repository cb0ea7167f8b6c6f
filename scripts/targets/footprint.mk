.PHONY: footprint
footprint: all ## time 1,000 node processes, and weigh them
	@scripts/footprint.sh $(BUILD)/bin/motebed configs/bench/greedy-1000.yaml
