package cpp

import (
	"errors"

	"minicc/frontend/diag"
	"minicc/frontend/target"
)

// targetPragma obeys "#pragma GCC target", and the pragmas that save and restore what it sets.
func (p *preprocessor) targetPragma(pos diag.Pos, verb string, operands []Token) {
	switch last := len(p.pushedFeatures) - 1; {
	case verb == "push_options":
		p.pushedFeatures = append(p.pushedFeatures, p.features)
	case verb == "pop_options" && last >= 0:
		p.setFeatures(p.pushedFeatures[last])
		p.pushedFeatures = p.pushedFeatures[:last]
	case verb == "reset_options":
		p.setFeatures(p.cfg.Target.Features)
	case verb == "target":
		options := ""
		for _, t := range operands {
			if t.Kind == String {
				options += unquote(p.text(t)) + ","
			}
		}
		features, err := p.cfg.Target.Retarget(p.features, options)
		switch {
		case options == "":
			p.log.Warnf(pos, "pragmas", "#pragma GCC target is ignored: it takes string literals")
		case errors.Is(err, target.ErrUnknownFeature):
			p.log.Warnf(pos, "pragmas", "#pragma GCC target: %v", err)
		case err != nil:
			p.log.Errorf(pos, "#pragma GCC target: %v", err)
		}
		p.setFeatures(features)
	}
}

// setFeatures changes the features in force, and the macros that announce them.
func (p *preprocessor) setFeatures(features target.Features) {
	for _, name := range p.cfg.Target.FeatureMacros(p.features) {
		p.setMacro(p.Names.Intern(name), nil)
	}
	for _, name := range p.cfg.Target.FeatureMacros(features) {
		m := &macro{name: Token{Kind: Identifier, Name: p.Names.Intern(name)}, body: []Token{{Kind: Number, Name: p.Names.Add("1")}}, isSystem: true}
		p.setMacro(m.name.Name, m)
	}
	p.features = features
}
