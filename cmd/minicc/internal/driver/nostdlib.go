package driver

import (
	"regexp"
	"slices"

	"minicc/backend/obj"
)

// supportRoutines returns the runtime with only the names that libgcc and libatomic have, which compiled
// code calls unasked. Most are an operation and its modes, as __divti3 is. None needs the runtime's start-up.
func supportRoutines(runtime *obj.Object) *obj.Object {
	isSupport := regexp.MustCompile(`^__(atomic_|sync_|cpu_|clear_cache$|[a-z]+([hsdxt][ifc]|bitint)[0-9]?$)`)
	support := *runtime
	support.Symbols = slices.Clone(runtime.Symbols)
	for i := range support.Symbols {
		if s := &support.Symbols[i]; s.Atom == obj.Undefined {
			s.Binding = obj.Weak // so that it loads no member of an archive
		} else if !isSupport.MatchString(s.Name) {
			s.Binding = obj.Local
		}
	}
	return &support
}
