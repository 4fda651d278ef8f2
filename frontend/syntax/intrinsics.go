package syntax

import (
	"slices"
	"strings"

	"minicc/frontend/cpp"
	"minicc/frontend/intrinsic"
	"minicc/frontend/target"
)

// A header declares its intrinsics by "#pragma minicc intrinsics TABLE FEATURE...": those of the
// table that need one of the features, or without any, all. Only what the unit names is defined there.

// An offer is such a pragma, or the builtins of the target, which stand before the first token.
type offer struct {
	event    int // the first that comes after the definitions
	index    int
	table    *intrinsic.Table
	features []string
}

func (o *offer) covers(f *intrinsic.Function) bool {
	first, _, _ := strings.Cut(f.Needs, ",")
	return len(o.features) == 0 || slices.Contains(o.features, first)
}

// defineIntrinsics adds the definitions. It reports whether the unit names a function that looks at the floating-point environment.
func (s *stream) defineIntrinsics(cfg *Config) (namesEnvironment bool) {
	namesEnvironment = s.namesFloatEnvironment()
	offers := s.offers(&cfg.Target)
	if len(offers) == 0 {
		return namesEnvironment
	}
	used := make([]bool, s.Names.Len())
	for _, t := range s.Tokens {
		used[t.Name] = true
	}
	isUsed := func(text string) bool {
		name, ok := s.Names.Lookup(text)
		return ok && int(name) < len(used) && used[name]
	}
	namesEnvironment = namesEnvironment || slices.ContainsFunc(offers, func(o offer) bool { return slices.ContainsFunc(o.table.Environment, isUsed) })
	isStrict := namesEnvironment || cfg.TrappingMath || cfg.RoundingMath || cfg.SignallingNaNs
	added := 0
	for _, o := range offers {
		var text []byte
		for _, f := range o.table.Functions {
			if o.covers(f) && isUsed(f.Name) {
				text = o.table.Define(text, f, isStrict)
			}
		}
		tokens := s.Read("<intrinsics>", string(text))
		s.Tokens = slices.Insert(s.Tokens, o.index+added, tokens...)
		for i := range s.Events[o.event:] {
			s.Events[o.event+i].Index += len(tokens)
		}
		added += len(tokens)
	}
	return namesEnvironment
}

func (s *stream) offers(t *target.Target) (offers []offer) {
	if s.namesBuiltinOf(t) {
		builtins := intrinsic.Open(t.Builtins)
		s.joinStringArguments(builtins)
		offers = append(offers, offer{table: builtins})
	}
	tables := map[string]*intrinsic.Table{}
	for i, e := range s.Events {
		if len(e.Tokens) < 3 || s.Names.Text(e.Tokens[0].Name) != "minicc" || s.Names.Text(e.Tokens[1].Name) != "intrinsics" {
			continue
		}
		words := strings.Fields(s.Names.Spell(e.Tokens[2:]))
		if tables[words[0]] == nil {
			tables[words[0]] = intrinsic.Open(words[0])
		}
		if table := tables[words[0]]; table != nil {
			offers = append(offers, offer{i, e.Index, table, words[1:]})
		} else {
			s.log.Errorf(e.Pos, "there is no table of intrinsics called '%s'", words[0])
		}
	}
	return offers
}

// namesBuiltinOf reports whether the unit may name a builtin that only the target has.
func (s *stream) namesBuiltinOf(t *target.Target) bool {
	for name := range cpp.Name(s.Names.Len()) {
		if text := s.Names.Text(name); strings.HasPrefix(text, "__builtin_") && t.MayHaveBuiltin(text) {
			return true
		}
	}
	return false
}

// joinStringArguments turns __builtin_cpu_is("x") into a call of the function of its own that the table has for x.
func (s *stream) joinStringArguments(builtins *intrinsic.Table) {
	for i := range s.Tokens {
		builtin := s.text(i)
		if !intrinsic.TakesString(builtin) || !s.is(i+1, "(") {
			continue
		}
		text, end := "", i+2
		for ; s.at(end).Kind == cpp.String; end++ {
			text += strings.Trim(s.text(end), `"`)
		}
		switch f := builtins.LookupWithString(builtin, text); {
		case end == i+2 || !s.is(end, ")"):
			s.log.Errorf(s.at(i).Pos, "'%s' takes a string literal", builtin)
		case f == nil:
			s.log.Errorf(s.at(i+2).Pos, "'%s' does not know \"%s\"", builtin, text)
		default:
			s.Tokens[i].Name = s.Names.Intern(f.Name)
		}
	}
}
