GO ?= go
# Without cgo the executable is static, and starts sooner.
BUILD = CGO_ENABLED=0 $(GO) build -trimpath
VERSION = $(word 2,$(shell bin/minicc --version))
PLATFORMS ?= linux/amd64 linux/arm64 darwin/arm64 windows/amd64

.PHONY: build test lint rules bench gains fuzz fuzz-parsers checkers proofs mutants scale long dist clean

build:
	$(BUILD) -o bin/minicc ./cmd/minicc

# Tests that need a missing tool are skipped, and the end of the output names its package.
test:
	$(GO) test ./...
	@.ci/missing --explain

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	$(GO) vet -tags=proofs ./...
	$(GO) tool staticcheck -tags=proofs ./...

# Proves the rules, the transfer functions and the table of operations with z3. For one part: make rules RULES=ranges
rules:
	CGO_ENABLED=0 $(GO) run -trimpath ./mid/rule/prove $(RULES)

bench: build
	bin/minicc compare $(BENCHFLAGS) tests/bench

# What each optimisation gains on a few lines of the kind that it is for.
GAINS ?= $(shell sed -n 's/^static void gain_\([a-z_]*\).*/\1/p' tests/gains/*.h | tr _ -)
gains: build
	@for pass in $(GAINS); do \
		row=$$(bin/minicc compare --cpu-time --cflags -w -DKERNEL=gain_$$(echo $$pass | tr - _) \
			--against "$(CURDIR)/bin/minicc -fno-$$pass" $(BENCHFLAGS) tests/gains/gains.c) || { echo "$$row"; exit 1; }; \
		echo "$$row" | sed -n "s/^gains /$$pass /p"; \
	done

fuzz:
	$(GO) run ./tests/fuzz $(FUZZFLAGS)

# Go's own fuzzer, on each of the project's targets for it in turn.
FUZZTIME ?= 30s
fuzz-parsers:
	@$(GO) test -list '^Fuzz' ./... | awk '/^Fuzz/ { names[n++] = $$1 } /^ok/ { while (n) print $$2, names[--n] }' | \
	while read -r package name; do $(GO) test $$package -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 10x || exit; done

# The checkers that are proved in Coq, for "minicc certify".
checkers:
	$(MAKE) -j$$(getconf _NPROCESSORS_ONLN) -C mid/proofs
	$(MAKE) -C mid/proofs/driver

# Those must give the verdicts of the checkers in Go. With PROGRAMS=0 MUTANTS=70, on everything.
PROGRAMS ?= 12
MUTANTS ?= 10
SEED ?= 1
PROOFTEST = CGO_ENABLED=0 $(GO) test -trimpath -tags=proofs -count=1 -timeout=0 -v
proofs: checkers
	$(PROOFTEST) ./cmd/minicc/internal/certify -programs=$(PROGRAMS) -seed=$(SEED)
	$(PROOFTEST) ./cmd/minicc/internal/mutants -run=ProvedCheckers -mutants=$(MUTANTS)

# Faults of one line in the passes: how many get past the checkers?
mutants:
	CGO_ENABLED=0 $(GO) run -trimpath ./tests/mutants $(MUTANTSFLAGS)

scale:
	$(GO) run ./tests/scale $(SCALEFLAGS)

# The seeded tests, at many times their everyday size.
long:
	$(GO) test -timeout 0 ./mid/theorems ./mid/regalloc -terms=20000
	$(GO) test -timeout 0 ./cmd/minicc/internal/mutants -run-all
	$(GO) test -timeout 0 ./cmd/minicc/internal/iltool -terms=1000 -fuel=50000000 -sources='../../../../tests/bench/*.c'
	$(GO) test -timeout 0 ./cmd/minicc/internal/runner -seeds=500 -fuel=50000000
	$(GO) test -timeout 0 ./mid/opt -scale=20
	$(GO) test -timeout 0 ./backend/amd64 -samples=200
	$(GO) test -timeout 0 ./tests/operations -programs=200
	$(GO) test -timeout 0 ./tests/assembler -stride=1
	$(GO) test -timeout 0 ./tests/library -seed=7 -factor=20
	$(GO) test -timeout 0 ./tests/library -run=Glibc//thread_ -factor=50 -count=3
	$(GO) test -timeout 0 ./tests/asm -functions=3000
	$(GO) test -timeout 0 ./tests/intrinsics -every=1 -immediates=12
	$(GO) test -timeout 0 ./tests/vectors -all
	$(GO) test -timeout 0 ./tests/debugger -programs=40 -hits=6 -stride=1
	$(GO) test -timeout 0 ./tests/debugger -programs=4 -everywhere -run='Hazards|Generated'
	$(GO) test -timeout 0 ./tests/scale -run ManyLive -live=8000
	$(GO) test -timeout 0 ./tests/abi -signatures=2000
	$(GO) test -timeout 0 ./tests/fuzz/cgen -batches=40

dist: build
	rm -rf dist
	@for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=minicc-$(VERSION)-$$os-$$arch; \
		mkdir -p dist/$$name && cp -R README.md CONTRIBUTING.md docs examples dist/$$name && \
		GOOS=$$os GOARCH=$$arch $(BUILD) -ldflags=-s -o dist/$$name/ ./cmd/minicc && \
		tar -C dist -czf dist/$$name.tar.gz $$name && rm -r dist/$$name && echo dist/$$name.tar.gz || exit; \
	done

clean:
	rm -rf bin dist fuzz-failures
