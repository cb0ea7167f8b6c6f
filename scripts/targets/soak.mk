SEEDS ?= 1000
FUZZ_SECONDS ?= 120
FUZZ_BUILD := build/fuzz

.PHONY: soak fuzz fuzzer
soak: packages ## check SEEDS=1000 random scenarios in both engines; FROM= gives the first seed
	+@$(SUBMAKE) tests
	@scripts/soak.sh $(BUILD)/tests/run $(or $(FROM),1) $(SEEDS)

fuzzer:
	@scripts/packages.sh build fuzz
	+@$(SUBMAKE) CC=clang SANITIZE=1 BUILD=$(FUZZ_BUILD) WARNINGS= \
	    CFLAGS="-O1 -gline-tables-only -fsanitize=fuzzer-no-link" $(FUZZ_BUILD)/fuzzer

fuzz: fuzzer ## run libFuzzer on each parser for FUZZ_SECONDS=120; TARGETS="frames imports" narrows it
	@scripts/fuzz.sh $(FUZZ_BUILD) $(FUZZ_SECONDS) $(TARGETS)

# The runner of the tests has the fuzz targets too, to replay what they have found.
FUZZ_SOURCES := $(sort $(wildcard tests/fuzz/*.c))
TEST_SOURCES += $(filter-out %/main.c,$(FUZZ_SOURCES))
$(BUILD)/tests/run: | $(BUILD)/tests/unreliable.so

$(BUILD)/fuzzer: $(call objects_of,$(FUZZ_SOURCES)) $(BUILD)/libmotebed.a
	$(call SAY,LD) $(LINK) -fsanitize=fuzzer -o $@ $^ $(call libraries_of,$(PACKAGES))

$(BUILD)/tests/unreliable.so: tests/preload/unreliable.c
	@mkdir -p $(@D)
	$(call SAY,CC) $(CC) $(LANGUAGE) $(WARNINGS) -O1 -shared -fPIC -o $@ $<
