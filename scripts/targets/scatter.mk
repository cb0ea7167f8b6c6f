.PHONY: scatter-bombs
scatter-bombs: all ## drop bombs on scatter's real processes, over 20 seeds
	$(BUILD)/bin/motebed sweep configs/papers/scatter/bombs.yaml --engine process --force \
		-o $(BUILD)/scatter-bombs.db
