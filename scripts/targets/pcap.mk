.PHONY: test-pcap
test-pcap: all ## install tshark, and have it check packet captures and their dissector
	@scripts/packages.sh pcap
	@scripts/pcap.sh $(BUILD)/bin/motebed
