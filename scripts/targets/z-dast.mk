TREE_RUN = $(BUILD)/bin/motebed run configs/papers/z-dast/full-tree.yaml --force
tree_digest = $$(sqlite3 $(BUILD)/z-dast-$(1).db 'SELECT digest FROM runs')

.PHONY: z-dast-processes
z-dast-processes: all ## run the ZigBee tree of 1,093 devices as processes, and check its digest against the inline one
	@$(TREE_RUN) --engine process -o $(BUILD)/z-dast-process.db
	@$(TREE_RUN) --engine inline -o $(BUILD)/z-dast-inline.db >/dev/null
	@digest=$(call tree_digest,inline); echo "inline    $$digest"; \
	    test -n "$$digest" && test "$$digest" = "$(call tree_digest,process)"
