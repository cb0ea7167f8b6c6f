ROUNDS ?= 3

.PHONY: bench bench-path-loss bench-storage bench-python bench-scale bench-growth footprint

bench: all ## race ns-3 and a bare UDP echo, ROUNDS times (about 5 minutes)
	@scripts/packages.sh bench
	+@$(SUBMAKE) $(BUILD)/bench/ns3_grid $(BUILD)/bench/echo
	@scripts/bench/speed.sh $(BUILD) $(ROUNDS)

bench-path-loss: all ## race ns-3 on the radio with path loss, and time ten times the nodes (about 5 minutes)
	@scripts/packages.sh bench
	+@$(SUBMAKE) $(BUILD)/bench/ns3_grid
	@scripts/bench/path-loss.sh $(BUILD) $(ROUNDS)

bench-storage: all ## time a workload for each family of schemes
	@scripts/bench/storage.sh $(BUILD) $(ROUNDS)

bench-python: all ## time a plugin in Python against its twin in C, and weigh 500 processes of each
	@scripts/bench/python.sh $(BUILD) $(ROUNDS)

bench-scale: all ## run 10,000 processes, and 60,000 nodes inline
	@scripts/packages.sh scale
	@scripts/bench/scale.sh $(BUILD)

bench-growth: all ## check that no query or analysis step costs over 15 times as much on 10 times the rows
	@scripts/packages.sh count
	+@$(SUBMAKE) $(BUILD)/bench/growth
	@scripts/bench/growth.sh $(BUILD)

footprint: all ## time 1,000 node processes, and weigh them
	@scripts/footprint.sh $(BUILD)/bin/motebed configs/bench/greedy-1000.yaml

$(BUILD)/bench/ns3_grid: scripts/bench/ns3_grid.cc
	@mkdir -p $(@D)
	$(call SAY,CXX) $(CXX) -O2 -std=c++17 -o $@ $< \
	    $(addprefix -lns3-,lr-wpan spectrum propagation mobility network core)

$(BUILD)/bench/growth: $(BUILD)/scripts/bench/growth.o $(BUILD)/libmotebed.a
	@mkdir -p $(@D)
	$(call SAY,LD) $(LINK) -o $@ $^ $(call libraries_of,$(PACKAGES))

-include $(BUILD)/scripts/bench/growth.d

$(BUILD)/bench/echo: scripts/bench/echo.c
	@mkdir -p $(@D)
	$(call SAY,CC) $(CC) -O2 $(LANGUAGE) $(WARNINGS) -o $@ $< $(call libraries_of,libuv)
