# What a plugin needs beside the programs, laid out as in an installation: the header, and for Python the library
# that embeds it and the package `motebed`. Without Python's development files those two are left out.
PYTHON_PACKAGE ?= python3-embed
PYTHON_VERSION := $(shell pkg-config --silence-errors --modversion $(PYTHON_PACKAGE) 2>/dev/null)
PYTHON_OBJECTS = $(call objects_of,$(wildcard node/host/python/*.c))
PYTHON_FILES = $(patsubst node/host/python/%,$(BUILD)/lib/motebed/%,$(wildcard node/host/python/motebed/*.*))
PYTHON_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PYTHON_PACKAGE))) \
    '-DPYTHON_PROGRAM="$(shell pkg-config --variable=exec_prefix $(PYTHON_PACKAGE))/bin/python$(PYTHON_VERSION)"'

programs: $(BUILD)/include/motebed/scheme.h $(if $(PYTHON_VERSION),$(BUILD)/lib/motebed/python.so $(PYTHON_FILES))

$(BUILD)/include/motebed/scheme.h: node/plugin/motebed/scheme.h
	@install -D -m 644 $< $@

$(BUILD)/lib/motebed/motebed/%: node/host/python/motebed/%
	@install -D -m 644 $< $@

$(PYTHON_OBJECTS): INCLUDES += -fPIC $(PYTHON_FLAGS)

$(BUILD)/lib/motebed/python.so: $(PYTHON_OBJECTS)
	@mkdir -p $(@D)
	$(call SAY,LD) $(LINK) -shared -o $@ $^ $(call libraries_of,$(PYTHON_PACKAGE) $(MSGPACK))

-include $(PYTHON_OBJECTS:.o=.d)
