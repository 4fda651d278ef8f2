package target

import (
	"errors"
	"fmt"
	"iter"
	"path"
	"slices"
	"strings"

	"minicc/backend/inline"
)

// Features is a set of the optional parts of a processor. It holds all that its members imply.
type Features uint64

// Has reports whether f has all of other.
func (f Features) Has(other Features) bool { return f&other == other }

// A feature is a row of a target's table.
type feature struct {
	bit     Features
	name    string   // as in gcc's flags, and in IL
	implies Features // directly; those rows come earlier
	cpuinfo string   // its name in /proc/cpuinfo
	macros  string   // which are defined as 1
}

// An alias is a name that is no feature of minicc's: a group, or instructions that minicc lacks.
// To permit the latter obliges minicc to nothing, and defines no macro that promises them.
type alias struct {
	patterns string
	// gives is what the name switches on, and takes what its negation switches off.
	gives, takes Features
}

// A processor is a value of -march.
type processor struct {
	patterns string
	features Features
}

// A catalogue holds the names by which flags and attributes choose a target's features, and asm statements its registers.
type catalogue struct {
	asm        func() *inline.Target
	features   []feature
	aliases    []alias
	joint      []feature   // the macros that announce several features at once
	processors []processor // the first is the baseline
	// companions come with the feature host, unless they are switched off by name. It does not depend on them.
	host, companions Features
	// essential lists what cannot be switched off.
	essential string
	// cpuinfoKey starts the line of /proc/cpuinfo that lists features.
	cpuinfoKey string
	// suffixes says that a processor's name may be followed by +FEATURE and +noFEATURE.
	suffixes bool
}

// ErrUnknownFeature is in the error for a name that the target does not have.
var ErrUnknownFeature = errors.New("is not known")

func matches(patterns, name string) bool {
	return slices.ContainsFunc(strings.Fields(patterns), func(pattern string) bool {
		ok, _ := path.Match(pattern, name) // only a malformed pattern fails
		return ok
	})
}

// implied returns f with all that it implies.
func (c *catalogue) implied(f Features) Features {
	for _, row := range slices.Backward(c.features) {
		if f.Has(row.bit) {
			f |= row.implies
		}
	}
	return f
}

// switchedOn returns what comes with f.
func (c *catalogue) switchedOn(f Features) Features {
	if f = c.implied(f); f&c.host != 0 {
		f |= c.companions
	}
	return f
}

// without returns f without gone, and without all that implies it.
func (c *catalogue) without(f, gone Features) Features {
	for _, row := range c.features {
		if row.implies&gone != 0 {
			gone |= row.bit
		}
	}
	return f &^ gone
}

func (c *catalogue) lookUp(name string) (found alias, ok bool) {
	for _, row := range c.features {
		if row.name == name {
			return alias{name, row.bit, row.bit}, true
		}
	}
	for _, a := range c.aliases {
		if matches(a.patterns, name) {
			return a, true
		}
	}
	return alias{}, matches(c.essential, name)
}

// Switch returns f with the named feature and what it implies, or without it and what implies it.
func (t *Target) Switch(f Features, name string, on bool) (Features, error) {
	switch a, ok := t.catalogue.lookUp(name); {
	case !ok:
		return f, t.unknown(name)
	case on:
		return f | t.catalogue.switchedOn(a.gives), nil
	case matches(t.catalogue.essential, name):
		return f, fmt.Errorf("code without '%s' is not supported", name)
	default:
		return t.catalogue.without(f, a.takes), nil
	}
}

// Required returns the least that has the named features. The names have commas or spaces between them.
func (t *Target) Required(names string) (f Features, _ error) {
	for name := range strings.FieldsFuncSeq(names, isSeparator) {
		a, ok := t.catalogue.lookUp(name)
		if !ok {
			return f, t.unknown(name)
		}
		f |= t.catalogue.implied(a.gives)
	}
	return f, nil
}

func isSeparator(r rune) bool { return r == ',' || r == ' ' }

func (t *Target) unknown(name string) error {
	return fmt.Errorf("the feature '%s' %w for %s", name, ErrUnknownFeature, t.Name)
}

// NamesFeaturesBySuffix reports whether features are chosen after a processor's name, and not by flags of their own.
func (t *Target) NamesFeaturesBySuffix() bool { return t.catalogue.suffixes }

// HasFlag reports whether some target has the flag -mNAME, or -mno-NAME.
func HasFlag(name string, on bool) bool {
	return slices.ContainsFunc(All(), func(t Target) bool {
		_, err := t.Switch(0, name, on)
		return err == nil && !t.NamesFeaturesBySuffix()
	})
}

// Processor returns the features of a value of -march. For "native", it asks for the contents of /proc/cpuinfo.
func (t *Target) Processor(name string, cpuinfo func() string) (Features, error) {
	c, suffixes := t.catalogue, ""
	if c.suffixes {
		name, suffixes, _ = strings.Cut(name, "+")
	}
	if name == "native" && cpuinfo != nil {
		return t.withSuffixes(c.listedIn(cpuinfo()), suffixes), nil
	}
	for _, p := range c.processors {
		if matches(p.patterns, name) {
			return t.withSuffixes(c.switchedOn(p.features), suffixes), nil
		}
	}
	return 0, fmt.Errorf("the processor '%s' %w for %s, whose baseline is %s", name, ErrUnknownFeature, t.Name, strings.Fields(c.processors[0].patterns)[0])
}

func (c *catalogue) listedIn(cpuinfo string) Features {
	_, line, _ := strings.Cut(cpuinfo, "\n"+c.cpuinfoKey)
	line, _, _ = strings.Cut(line, "\n")
	present, all, missing := strings.Fields(line), Features(0), Features(0)
	for _, row := range c.features {
		if all |= row.bit; !slices.Contains(present, row.cpuinfo) {
			missing |= row.bit
		}
	}
	return c.without(all, missing)
}

// withSuffixes applies a list such as "crc+nocrypto". A name that is not known is taken for what minicc lacks, and the baseline stays.
func (t *Target) withSuffixes(f Features, list string) Features {
	for suffix := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == '+' }) {
		name, off := strings.CutPrefix(suffix, "no")
		f, _ = t.Switch(f, name, !off)
	}
	return f
}

// Retarget applies the options of the attribute or the pragma target, which have commas between them.
// After an error it goes on, and returns the first.
func (t *Target) Retarget(f Features, options string) (_ Features, failure error) {
	list := strings.FieldsFunc(options, isSeparator)
	// A processor replaces the features that were in force, but not those named beside it.
	isProcessor := func(option string) bool {
		return strings.HasPrefix(option, "arch=") || strings.HasPrefix(option, "cpu=")
	}
	if i := slices.IndexFunc(list, isProcessor); i > 0 {
		list[0], list[i] = list[i], list[0]
	}
	for _, option := range list {
		changed, err := f, error(nil)
		switch key, value, _ := strings.Cut(option, "="); {
		case isProcessor(option):
			changed, err = t.Processor(value, nil)
		case option[0] == '+' && t.catalogue.suffixes:
			changed = t.withSuffixes(f, strings.TrimPrefix(option, "+nothing"))
		case option == "general-regs-only", key == "fpmath" && value != "sse", option == "strict-align":
			err = fmt.Errorf("'%s' is not supported", option)
		case !matches("default tune fpmath prefer-vector-width branch-protection *omit-leaf-frame-pointer *outline-atomics", key):
			name, off := strings.CutPrefix(option, "no-")
			changed, err = t.Switch(f, name, !off)
		}
		if err == nil {
			f = changed
		} else if failure == nil {
			failure = err
		}
	}
	return f, failure
}

func (t *Target) rows(f Features) iter.Seq[feature] {
	return func(yield func(feature) bool) {
		for _, row := range t.catalogue.features {
			if f.Has(row.bit) && !yield(row) {
				return
			}
		}
	}
}

// FeatureNames lists f with spaces between the names. A name comes after those that it implies.
func (t *Target) FeatureNames(f Features) string {
	var names []string
	for row := range t.rows(f) {
		names = append(names, row.name)
	}
	return strings.Join(names, " ")
}

// Leading returns those of f that come with no other of them.
func (t *Target) Leading(f Features) Features {
	leading := f
	for row := range t.rows(f) {
		leading &^= t.catalogue.switchedOn(row.bit) &^ row.bit
	}
	return leading
}

// FeatureMacros lists the macros that announce f.
func (t *Target) FeatureMacros(f Features) (macros []string) {
	if f == 0 {
		return nil
	}
	for row := range t.rows(f) {
		macros = append(macros, strings.Fields(row.macros)...)
	}
	for _, row := range t.catalogue.joint {
		if f.Has(row.bit) {
			macros = append(macros, row.macros)
		}
	}
	return macros
}
