export CGO_ENABLED = 0

.PHONY: build run test web dist webcheck distcheck testdata dap-client compat crosscheck mutants bench

# Builds ./revs.
build:
	go build -o revs ./cmd/revs

# Opens the track picker, or plays TRACK. If Revs is not installed it offers the download.
run: build
	./revs $(if $(TRACK),play "$(TRACK)")

WEB = dist/web

# Builds the player as a static page. With TRACK, the page opens on that track. The page never holds the game.
web:
	mkdir -p "$(WEB)"
	rm -f "$(WEB)/track.bin"
	$(if $(TRACK),go run ./cmd/revs track export "$(TRACK)" -o "$(WEB)/track.bin" --force && rm "$(WEB)/track.bin.inf")
	go run ./cmd/internal/page "$(WEB)"

VERSION = $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)

# Builds the release archives, the VS Code extension and their checksums, in dist.
dist:
	go run ./cmd/internal/dist -version "$(VERSION)"

# Runs the tests, and ends by counting those that lacked an outside file or tool. TESTFLAGS go to "go test".
test:
	@log=$$(mktemp); trap 'rm -f "$$log"' EXIT; \
	REVS_SKIP_LOG=$$log go test -count=1 -timeout 20m $(TESTFLAGS) ./...; status=$$?; \
	sed 's|^lorenz/[^ ]*|lorenz/*|' "$$log" | sort | uniq -c; \
	echo "$$(grep -c . "$$log") tests skipped for want of outside files or tools"; \
	exit $$status

# Downloads the outside files that tests use, into a cache outside the repository.
testdata:
	go run ./internal/testkit/outside/fill
	$(MAKE) dap-client

NPM_INSTALL = npm install --ignore-scripts --no-package-lock --no-audit --no-fund

# Installs the client with which the debug adapter is tested, if there is Node.js.
dap-client:
	if command -v npm >/dev/null; then cd cmd/revs/testdata/dap && $(NPM_INSTALL); fi

# Builds every release from git, and checks that what worked with it or was stored by it still works.
compat:
	REVS_REQUIRE_TESTDATA=1 go test -tags compat -count=1 -timeout 20m -v ./internal/testkit/compat

PEER = $(CURDIR)/internal/testkit/crosscheck/node_modules/jsbeeb

$(PEER): internal/testkit/crosscheck/package.json
	cd internal/testkit/crosscheck && $(NPM_INSTALL)
	touch "$@"

# Compares the machine with jsbeeb, cycle for cycle and pixel for pixel.
crosscheck: $(PEER)
	REVS_JSBEEB="$(PEER)" REVS_REQUIRE_TESTDATA=1 go test -tags crosscheck -count=1 -timeout 30m -v ./internal/testkit/crosscheck

# Measures "revs test" on tracks with a byte changed, and on random designs. It takes about 13 minutes of one core.
mutants:
	REVS_REQUIRE_TESTDATA=1 go test -tags mutants -count=1 -timeout 3h -v ./internal/testkit/mutants

# Plays the page in Chromium, and measures its speed there.
webcheck:
	cd cmd/revs-web/testdata && $(NPM_INSTALL)
	REVS_REQUIRE_TESTDATA=1 go test -tags webcheck -count=1 -v ./cmd/revs-web

# Runs a track from the Linux archive, and after "go install" from this repository's last commit.
# Checks the VS Code extension with vsce.
distcheck:
	cd cmd/internal/dist/testdata && $(NPM_INSTALL)
	go test -tags distcheck -count=1 -timeout 20m -v ./cmd/internal/dist

# Measures speed and memory. Set BEEBJIT to beebjit's program to measure it too.
bench: $(PEER)
	go test -p 1 -run '^$$' -bench . -benchtime 2s -timeout 30m ./emu ./internal/game ./internal/debug ./internal/scene ./internal/play ./trackfile/convert ./trackfile/design ./cmd/revs
	REVS_JSBEEB="$(PEER)" go test -tags crosscheck -run '^$$' -bench . -benchtime 9x ./internal/testkit/crosscheck
