export CGO_ENABLED = 0

.PHONY: build run test testdata dap-client crosscheck bench

# Builds ./revs.
build:
	go build -o revs ./cmd/revs

# Plays. If Revs is not installed it offers the download, and otherwise runs scout.
run: build
	./revs play $(TRACK)

# Runs the tests, and ends by counting those that lacked something from outside.
test:
	@log=$$(mktemp); trap 'rm -f "$$log"' EXIT; \
	REVS_SKIP_LOG=$$log go test -count=1 -timeout 20m ./...; status=$$?; \
	sed 's|^lorenz/[^ ]*|lorenz/*|' "$$log" | sort | uniq -c; \
	echo "$$(grep -c . "$$log") tests skipped for want of outside files or tools"; \
	exit $$status

# Downloads the outside files that tests use, into a cache outside the repository.
testdata:
	go run ./internal/outside/fill
	$(MAKE) dap-client

NPM_INSTALL = npm install --ignore-scripts --no-package-lock --no-audit --no-fund

# Installs the client with which the debug adapter is tested, if there is Node.js.
dap-client:
	if command -v npm >/dev/null; then cd cmd/revs/testdata/dap && $(NPM_INSTALL); fi

PEER = $(CURDIR)/internal/crosscheck/node_modules/jsbeeb

$(PEER): internal/crosscheck/package.json
	cd internal/crosscheck && $(NPM_INSTALL)
	touch "$@"

# Compares the machine with jsbeeb, cycle for cycle and pixel for pixel.
crosscheck: $(PEER)
	REVS_JSBEEB="$(PEER)" REVS_REQUIRE_TESTDATA=1 go test -tags crosscheck -count=1 -timeout 30m -v ./internal/crosscheck

# Measures speed and memory. Set BEEBJIT to beebjit's program to measure it too.
bench: $(PEER)
	go test -p 1 -run '^$$' -bench . -benchtime 2s -timeout 30m ./internal/game ./internal/debug ./cmd/revs
	REVS_JSBEEB="$(PEER)" go test -tags crosscheck -run '^$$' -bench . -benchtime 9x ./internal/crosscheck
