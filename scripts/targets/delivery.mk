DELIVERY_SEEDS ?= 1..20

.PHONY: delivery
delivery: all ## check that every scheme stores and returns its readings on both MACs and three fields (about 10 minutes)
	@scripts/delivery.sh $(BUILD) $(DELIVERY_SEEDS)
