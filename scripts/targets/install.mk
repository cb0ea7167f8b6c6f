PREFIX ?= /usr/local

.PHONY: install uninstall dist deb test-install

install: all ## install under PREFIX (/usr/local), inside DESTDIR if that is set
	@scripts/install.sh install "$(DESTDIR)" "$(PREFIX)" $(BUILD)

uninstall: ## remove what `make install` put there
	@scripts/install.sh uninstall "$(DESTDIR)" "$(PREFIX)"

dist: ## pack the committed sources as build/motebed-VERSION.tar.gz
	@mkdir -p build
	git archive --prefix=motebed-$(VERSION)/ -o build/motebed-$(VERSION).tar.gz HEAD

deb: all ## make a Debian package in build/
	@scripts/packages.sh deb
	@scripts/deb.sh $(BUILD) $(VERSION)

test-install: deb dist ## run the main job from the package, the tarball and a clone; compare gcc with clang
	@scripts/packages.sh clang
	@scripts/test-install.sh $(VERSION)
