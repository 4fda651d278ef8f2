package locate

import (
	"minicc/backend/obj"
	"minicc/mid/il"
)

// scopes collects the code of each scope.
type scopes struct {
	list   []il.Scope
	frames []int32 // by scope: the body of its function
	ranges [][]obj.Range
	// The code from since on is in current.
	current, since int32
}

func newScopes(d *il.Debug) *scopes {
	s := &scopes{list: d.Scopes, frames: make([]int32, len(d.Scopes)), ranges: make([][]obj.Range, len(d.Scopes))}
	for i, scope := range d.Scopes {
		if s.frames[i] = int32(i); !scope.Decl.IsBody() {
			s.frames[i] = s.frames[scope.Outer]
		}
	}
	return s
}

// encloses reports whether inner is outer, or within it.
func (s *scopes) encloses(outer, inner int32) bool {
	for inner > outer {
		inner = s.list[inner].Outer
	}
	return inner == outer
}

// enter says that the code from offset on is in a scope.
func (s *scopes) enter(offset, scope int32) {
	if scope != s.current {
		s.close(offset)
		s.current, s.since = scope, offset
	}
}

func (s *scopes) close(end int32) {
	for i := s.current; i != 0 && s.since < end; i = s.list[i].Outer {
		if last := len(s.ranges[i]) - 1; last >= 0 && s.ranges[i][last].End == s.since {
			s.ranges[i][last].End = end
		} else {
			s.ranges[i] = append(s.ranges[i], obj.Range{Start: s.since, End: end})
		}
	}
}

// tree returns the body of the procedure, with the locations of each scope's variables.
func (s *scopes) tree(size int32, locations [][][]obj.Location) *obj.Scope {
	s.close(size)
	s.ranges[0] = []obj.Range{{End: size}}
	made := make([]*obj.Scope, len(s.list))
	for i, scope := range s.list {
		if len(s.ranges[i]) == 0 {
			continue
		}
		made[i] = &obj.Scope{Decl: scope.Decl, Ranges: s.ranges[i], Locations: locations[i]}
		if i > 0 {
			made[i].Call = obj.Line{File: max(scope.Call.File-1, 0), Line: scope.Call.Line}
			made[scope.Outer].Inner = append(made[scope.Outer].Inner, made[i])
		}
	}
	return made[0]
}
