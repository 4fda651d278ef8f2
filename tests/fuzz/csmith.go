package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"minicc/tests/fuzz/program"
)

// csmithShapes are the options that seeds take in turn. They give programs of about 20 KB, a sixth
// of Csmith's usual size, which find more faults in a second and are quicker to shrink.
func csmithShapes() []string {
	return []string{
		"--max-funcs 4 --max-block-depth 3 --max-array-dim 2 --max-array-len-per-dim 5 --max-expr-complexity 6",
		"--max-funcs 3 --max-block-depth 4 --max-array-dim 2 --max-array-len-per-dim 4 --max-expr-complexity 4 --no-volatiles",
		"--max-funcs 2 --max-block-depth 3 --max-array-len-per-dim 3",
		"--max-funcs 5 --max-block-depth 2 --max-array-dim 1 --max-expr-complexity 8 --no-volatiles --inline-function",
		"--max-funcs 3 --max-block-depth 4 --max-array-dim 2 --max-array-len-per-dim 6 --max-expr-complexity 5 --no-pointers",
	}
}

// csmithTypes stands in for stdint.h.
const csmithTypes = `typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long int64_t;
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef unsigned uint32_t;
typedef unsigned long uint64_t;
`

// newCsmith returns a generator that runs Csmith. Reading all of csmith.h would take longer than
// compiling the program, so each is given just the functions of the installed header that it calls.
func newCsmith(ctx context.Context, c cache, scratch, includeDir string) (generator, error) {
	if err := os.WriteFile(filepath.Join(scratch, "header.c"), []byte("#include <csmith.h>\n"), 0o666); err != nil {
		return nil, err
	}
	header := run(ctx, scratch, compilerSeconds, "gcc", "-E", "-P", "-I", includeDir, "header.c")
	if err := header.err("reading csmith.h (install libcsmith-dev, or give --csmith-include)"); err != nil {
		return nil, err
	}
	lines := csmithTypes + program.Checksum
	for _, match := range safeFunction.FindAllStringSubmatch(header.stdout, -1) {
		lines += fmt.Sprintf("static %s %s%s\n", match[1], match[2], strings.Join(strings.Fields(match[3]), " "))
	}
	library := program.NewLibrary(lines)

	return func(dir string, seed uint64) (string, error) {
		shapes := csmithShapes()
		command := "csmith --concise --no-argc " + shapes[seed%uint64(len(shapes))] + " --seed " + strconv.FormatUint(seed, 10)
		text, ok := c.get(command)
		if !ok {
			made := run(ctx, dir, compilerSeconds, strings.Fields(command)...)
			if err := made.err(command); err != nil {
				return "", err
			}
			text = made.stdout
			if err := c.put(command, text); err != nil {
				return "", err
			}
		}
		functions, main, ok := strings.Cut(text, "\nint main")
		if !ok {
			return "", fmt.Errorf("%s: the program has no main", command)
		}
		if len(functions) < smallestCsmith {
			return "", nil
		}
		return library.Complete(strings.Replace(functions, `#include "csmith.h"`, "", 1) + "\nint main" + plainMain(main)), nil
	}, nil
}

// smallestCsmith, in bytes, rules out the programs that do no more than return a constant.
const smallestCsmith = 2000

var (
	safeFunction = regexp.MustCompile(`static (\w+)\s+\(?(safe_\w+)\)?\s*(\([^)]*\)\s*\{[^}]*\})`)
	csmithMix    = regexp.MustCompile(`transparent_crc\((.*), ".*", print_hash_value\)`)
	csmithReport = regexp.MustCompile(`platform_main_end\(.*\)`)
	csmithSetUp  = regexp.MustCompile(`(?m)^.*(print_hash_value|platform_main_begin|crc32_gentab).*\n`)
)

// plainMain makes Csmith's main function use our checksum.
func plainMain(main string) string {
	main = csmithMix.ReplaceAllString(main, "mix($1)")
	main = csmithReport.ReplaceAllString(main, `report("checksum")`)
	return csmithSetUp.ReplaceAllString(main, "")
}
