.PHONY: test-browser bench-report screenshot
test-browser: all ## install Chromium, and try a report on every example in it; see build/reports
	@scripts/packages.sh plots pages
	@scripts/reports.sh $(BUILD)/bin/motebed $(BUILD)/reports

bench-report: all ## time a report on 1,000 nodes and a million copies
	@scripts/packages.sh plots
	@scripts/report-bench.sh $(BUILD)/bin/motebed configs/bench/million-copies.yaml

screenshot: all ## renew docs/images/report.png from a run of the demonstration
	@scripts/packages.sh plots pages
	$(BUILD)/bin/motebed run configs/examples/demo.yaml -o $(BUILD)/demo.db --force >/dev/null
	$(BUILD)/bin/motebed report $(BUILD)/demo.db --force
	node tests/browser.js --pictures $(BUILD)/demo.html
	cp $(BUILD)/demo-top.png docs/images/report.png
