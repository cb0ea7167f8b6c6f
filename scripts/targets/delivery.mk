DELIVERY_SEEDS ?= 1..20

.PHONY: delivery delivery-path-loss
delivery: all ## check that every scheme stores and returns its readings on both MACs and three fields (about 15 minutes)
	@scripts/delivery.sh $(BUILD) $(DELIVERY_SEEDS) unit-disk

delivery-path-loss: all ## the same on the radio with path loss (about half an hour)
	@scripts/delivery.sh $(BUILD) $(DELIVERY_SEEDS) path-loss
