package runtime_test

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"minicc/frontend"
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/runtime"
)

// check runs the front end, which must have nothing to say.
func check(t *testing.T, machine target.Target, variant runtime.Variant, std, name string, text []byte) *tree.Unit {
	t.Helper()
	config := cpp.Config{Target: machine, Std: std, Builtin: runtime.Folders(machine.Name, runtime.CompilerHeaders, runtime.HostedHeaders, runtime.PrivateHeaders)}
	for _, macro := range variant.Macros() {
		config.Defines = append(config.Defines, cpp.Define{Text: macro})
	}
	log := diag.NewLog(diag.Options{})
	unit := frontend.Compile(config, cpp.Source{Name: name, Text: text, FS: runtime.Files()}, log)
	if len(log.Diagnostics()) > 0 {
		t.Fatalf("%s for %s:\n%v", name, machine.Name, log)
	}
	return unit
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := fs.ReadFile(runtime.Files(), path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// publicHeaders returns the text of each header that a program may include, by its name.
func publicHeaders(t *testing.T) map[string]string {
	headers := make(map[string]string)
	for _, pattern := range []string{"/*.h", "/arpa/*.h", "/net*/*.h", "/sys/*.h"} {
		paths, _ := fs.Glob(runtime.Files(), runtime.HostedHeaders+pattern)
		for _, path := range paths {
			headers[strings.TrimPrefix(path, runtime.HostedHeaders+"/")] = string(read(t, path))
		}
	}
	return headers
}

func TestEachHeaderStandsAlone(t *testing.T) {
	for name := range publicHeaders(t) {
		for _, std := range []string{"c89", "gnu17"} {
			check(t, target.AMD64(), runtime.Variant{}, std, name+".c", fmt.Appendf(nil, "#include <%s>\n#include <%[1]s>\nint x;\n", name))
		}
	}
}

var (
	// notDeclarations matches comments, directives, typedefs, enumerations, inline functions and the bodies of structs.
	notDeclarations = regexp.MustCompile(`(?ms)/\*.*?\*/|^#.*?[^\\]$|^(typedef )?(struct|union)[^;\n]*\{.*?^\}.*?;|^(typedef|enum)[^;]*;|^static[^\n]*\{$.*?^\}|^(static|struct \w+;)[^\n]*`)
	// parameters matches a list of parameters that contains no other.
	parameters = regexp.MustCompile(`\([^()]*\)`)
	declarator = regexp.MustCompile(`(\w+)(\[\d+\])?[,;]`)
)

// declaredIn returns the names of the functions and objects that a header declares.
func declaredIn(header string) []string {
	text := notDeclarations.ReplaceAllString(header, "")
	text = strings.ReplaceAll(text, " __attribute__(", "(")
	text = strings.Replace(text, "(*signal(", "signal((", 1) // the one declarator within parentheses
	text = strings.ReplaceAll(text, " __asm__(", "(")
	for parameters.MatchString(text) {
		text = parameters.ReplaceAllString(text, "")
	}
	var names []string
	for _, match := range declarator.FindAllStringSubmatch(text, -1) {
		names = append(names, match[1])
	}
	return names
}

// TestDefinesWhatItDeclares also checks the reverse: other names are the program's, unless they start with two underscores.
func TestDefinesWhatItDeclares(t *testing.T) {
	declared := make(map[string]bool)
	for _, text := range publicHeaders(t) {
		for _, name := range declaredIn(text) {
			declared[name] = true
		}
	}
	for _, machine := range target.All() {
		for _, variant := range []runtime.Variant{{}, {Threaded: true, CheckedHeap: true}} {
			defined := definedIn(t, machine, variant)
			for name, path := range defined {
				if !declared[name] && !strings.HasPrefix(name, "__") {
					t.Errorf("%s defines %s, which no header declares", path, name)
				}
			}
			for name := range declared {
				if isDefined, isDue := defined[name] != "", variant.Threaded || !runtime.IsOfThreads(name); isDefined != isDue {
					t.Errorf("%s is declared; for %s and %+v, that it is defined is %t", name, machine.Name, variant, isDefined)
				}
			}
		}
	}
}

// definedIn returns the library's external names, each with its file.
func definedIn(t *testing.T, machine target.Target, variant runtime.Variant) map[string]string {
	defined := make(map[string]string)
	for _, name := range []string{"setjmp", "_setjmp", "longjmp", "_longjmp", "vfork"} {
		defined[name] = "the back end"
	}
	for _, part := range runtime.Parts() {
		for _, path := range part.Sources(variant) {
			for _, s := range check(t, machine, variant, "gnu17", path, read(t, path)).Symbols {
				if s.Linkage == tree.External && (s.Function != nil || s.Data != nil || s.AliasOf != nil) {
					defined[s.Name] = path
				}
			}
		}
	}
	return defined
}
