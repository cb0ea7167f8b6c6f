RANDOM_FIELD = field={layout: uniform, nodes: 80, width: 90, height: 70, connected: true}

.PHONY: compare
compare: all ## run every scheme with one bomb on a grid and a random field, with path loss, under churn and with two kinds of query, for docs/choosing.md
	$(BUILD)/bin/motebed sweep configs/examples/compare.yaml --force -o $(BUILD)/compare.db
	$(BUILD)/bin/motebed query $(BUILD)/compare.db compare
	$(BUILD)/bin/motebed sweep configs/examples/compare.yaml --force -o $(BUILD)/compare-random.db \
		--set '$(RANDOM_FIELD)' --set radio.range=18
	$(BUILD)/bin/motebed query $(BUILD)/compare-random.db compare
	@scripts/packages.sh plots
	$(BUILD)/bin/motebed query $(BUILD)/compare-random.db compare --csv >$(BUILD)/compare.csv
	gnuplot -e "table='$(BUILD)/compare.csv'" lib/report/style.gnuplot scripts/survival.gnuplot >docs/images/survival.svg
	$(BUILD)/bin/motebed sweep configs/examples/compare.yaml --force -o $(BUILD)/compare-path-loss.db \
		--set '$(RANDOM_FIELD)' --set 'radio={model: path-loss, range: 18, loss: 0.05, mac: contikimac}'
	$(BUILD)/bin/motebed query $(BUILD)/compare-path-loss.db compare
	for flash in false true; do \
		$(BUILD)/bin/motebed sweep configs/examples/churn.yaml --force -o $(BUILD)/churn-$$flash.db \
			--set memory.persistent=$$flash && \
		$(BUILD)/bin/motebed query $(BUILD)/churn-$$flash.db churn || exit; \
	done
	$(BUILD)/bin/motebed sweep configs/examples/range-query.yaml --force -o $(BUILD)/range-query.db
	$(BUILD)/bin/motebed query $(BUILD)/range-query.db compare
	$(BUILD)/bin/motebed sweep configs/examples/lookups.yaml --force -o $(BUILD)/lookups.db
