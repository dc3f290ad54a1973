# Installing and packaging; see docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUA_LIBDIR ?= $(PREFIX)/lib/lua/5.4
LUA_SHAREDIR ?= $(PREFIX)/share/lua/5.4
SHAREDIR ?= $(PREFIX)/share/subdiv
DOCDIR ?= $(PREFIX)/share/doc/subdiv
MANDIR ?= $(PREFIX)/share/man

VERSION := $(shell sed -n 's/^.define SUBDIV_VERSION "\(.*\)"/\1/p' src/bind/module.h)
ARCHIVE := $(BUILD)/subdiv-$(VERSION).tar.gz

.PHONY: install install-program uninstall dist deb release-check

# $(call install_tree,FROM,TO) copies the files under a folder, except what examples wrote there.
install_tree = cd $(1) && find . -name out -prune -o -type f -print | while read -r file; do \
  install -D -m 644 "$$file" "$(call from_root,$(DESTDIR)$(2))/$$file" || exit; done
from_root = $(if $(filter /%,$(firstword $(1))),,$(CURDIR)/)$(1)

# All that a rock holds.
install-program: all
	install -D -m 755 $(BUILD)/subdiv "$(DESTDIR)$(BINDIR)/subdiv"
	install -D -m 644 $(BUILD)/subdiv.so "$(DESTDIR)$(LUA_LIBDIR)/subdiv.so"
	$(call install_tree,lua,$(LUA_SHAREDIR))

install: install-program $(BUILD)/types/subdiv.lua
	install -D -m 644 $(BUILD)/types/subdiv.lua "$(DESTDIR)$(SHAREDIR)/types/subdiv.lua"
	install -D -m 644 packaging/subdiv.1 "$(DESTDIR)$(MANDIR)/man1/subdiv.1"
	$(call install_tree,examples,$(SHAREDIR)/examples)
	$(call install_tree,docs,$(DOCDIR))
	examples=$$(realpath -ms --relative-to="$(DOCDIR)" "$(SHAREDIR)/examples") && \
	  sed "s|](\.\./examples/|]($$examples/|g" docs/gallery.md >"$(DESTDIR)$(DOCDIR)/gallery.md"

uninstall:
	$(RM) "$(DESTDIR)$(BINDIR)/subdiv" "$(DESTDIR)$(LUA_LIBDIR)/subdiv.so" \
	  "$(DESTDIR)$(MANDIR)/man1/subdiv.1"
	$(RM) -r "$(DESTDIR)$(LUA_SHAREDIR)/subdiv" "$(DESTDIR)$(SHAREDIR)/types" \
	  "$(DESTDIR)$(SHAREDIR)/examples"
	cd docs && find . -type f | while read -r file; do \
	  $(RM) "$(call from_root,$(DESTDIR)$(DOCDIR))/$$file"; done
	for folder in "$(DESTDIR)$(SHAREDIR)" "$(DESTDIR)$(DOCDIR)"; do \
	  [ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done

$(BUILD)/types/subdiv.lua: tools/definitions.lua $(BUILD)/subdiv
	@mkdir -p $(@D)
	$(BUILD)/subdiv $< >$@

dist:
	@mkdir -p $(BUILD)
	@git diff --quiet HEAD || echo "The archive holds the last commit, without your changes since."
	git archive --prefix=subdiv-$(VERSION)/ --output=$(ARCHIVE) HEAD

deb:
	@$(NEED) build deb
	@$(RM) -r $(BUILD)/deb
	@$(MAKE) $(AFRESH) --silent install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/subdiv \
	  LUA_LIBDIR=/usr/lib/$$(dpkg-architecture --query DEB_HOST_MULTIARCH)/lua/5.4
	@sh tools/deb.sh $(BUILD) $(VERSION)

# Builds and installs the last commit in every way that docs/install.md describes.
release-check:
	@$(NEED) build release
	@$(MAKE) $(AFRESH) --silent all dist deb
	@sh tests/release/check.sh $(BUILD) $(VERSION)
