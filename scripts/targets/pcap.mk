.PHONY: test-pcap
test-pcap: all ## install tshark, and have it check packet captures
	@scripts/packages.sh pcap
	@scripts/pcap.sh $(BUILD)/bin/motebed
