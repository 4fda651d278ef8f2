package integers_test

import (
	"testing"

	"minicc/mid/check/integers"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
)

func TestPoison(t *testing.T) {
	var s shadow.Proc
	err := s.Take(opttest.ParseModule(t, `proc @f (p, x) -> i64 =
		let sum = add(x, 1) {nowrap} in let twice = sum + sum in let frozen = freeze(sum) in let picked = select(x, sum, 0) in
		fun outer (late, tested) =
			fun inner (early) = let next = add(tested, 1) {nowrap} in let c = next < 9 in if c then outer (early, next) else return late
			in if picked then inner (twice) else inner (frozen)
		in let loaded = load(p) in outer (loaded, 0)`).Lookup("f").Proc)
	if err != nil {
		t.Fatal(err)
	}
	var poison integers.Poison
	poison.Reset(&s)
	want := map[string]bool{"sum": true, "twice": true, "picked": true, "early": true, "late": true, "next": true, "c": true}
	for v, info := range s.Values {
		if got := poison.May(il.Value(v)); got != want[info.Name] {
			t.Errorf("may %s be poison? %v", info.Name, got)
		}
	}
}
