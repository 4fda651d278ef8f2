package diag

import (
	"strconv"
	"strings"
)

// Options says what becomes of warnings. The zero value shows those that gcc shows by default.
type Options struct {
	Silent         bool // -w
	AsErrors       bool // -Werror
	PedanticErrors bool // -pedantic-errors: it is an error to break a rule of ISO C

	Levels map[string]int  // -WNAME and -WNAME=LEVEL, and -Wno-NAME for 0
	Fatal  map[string]bool // -Werror=NAME, and -Wno-error=NAME for false
}

// Set applies a flag of the -W family, given without the "-W".
func (o *Options) Set(flag string) {
	if o.Levels == nil {
		o.Levels, o.Fatal = map[string]int{}, map[string]bool{}
	}
	flag, off := strings.CutPrefix(flag, "no-")
	if flag == "error" {
		o.AsErrors = !off
		return
	}
	if flag == "error-implicit-function-declaration" {
		flag = "error=implicit-function-declaration"
	}
	flag, isAboutErrors := strings.CutPrefix(flag, "error=")
	names, level := namedBy(flag)
	for _, name := range names {
		if isAboutErrors {
			o.Fatal[name] = !off
		}
		if !off {
			o.Levels[name] = level
		} else if !isAboutErrors {
			o.Levels[name] = 0
		}
	}
}

// namedBy returns the warnings or the group that a flag such as -Wformat=2 names, and the level that it asks for.
func namedBy(flag string) (names []string, level int) {
	name, value, _ := strings.Cut(flag, "=")
	level, err := strconv.Atoi(value)
	switch {
	case flag == "":
		return []string{"extra"}, 1
	case name == "implicit":
		return []string{"implicit-int", "implicit-function-declaration"}, 1
	case name == "shadow" && strings.HasSuffix(value, "local"):
		return []string{flag}, 1
	case err == nil:
	case name == "unused-const-variable":
		level = 2
	default:
		level = usualLevel(name)
	}
	return []string{name}, level
}

// usualLevel is the level of a warning that is on, if no flag gives another.
func usualLevel(name string) int {
	if name == "implicit-fallthrough" {
		return 3
	}
	return 1
}

// level returns the level that flags give a warning, by its name or through a group. It is 0 if they do not ask for it.
func (o *Options) level(name string) int {
	if level, isSet := o.Levels[name]; isSet {
		return level
	}
	if o.askingGroup(name) != "" {
		return usualLevel(name)
	}
	return 0
}

// askingGroup returns a group that is on and so asks for a warning, or "".
func (o *Options) askingGroup(name string) string {
	r := rowOf(name)
	for _, group := range r.groups {
		if group != "" && o.level(group) > r.aboveLevel && (r.alsoNeeds == "" || o.level(r.alsoNeeds) > 0) {
			return group
		}
	}
	return ""
}

// isFatal returns what -Werror= or -Wno-error= says of a warning, or of the group that asks for it.
func (o *Options) isFatal(name string) (fatal, isSet bool) {
	for ; name != "" && !isSet; name = o.askingGroup(name) {
		fatal, isSet = o.Fatal[name]
	}
	return fatal, isSet
}
