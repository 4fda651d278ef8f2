# Checks the proofs, and extracts the checkers as checkers.ml.

SOURCES := $(filter %.v,$(shell cat _CoqProject))
COQ := -q -Q . Minicc

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo) assumptions.txt checkers.ml

%.vo: %.v
	coqc $(COQ) -noglob $<

checkers.ml checkers.mli: Extract.vo ;

# Prints the assumptions of every theorem in Statements.v, and fails if one has any.
# The examples are not among them, so nothing anywhere may be left unproved.
THEOREMS = $(shell sed -n 's/^Theorem \([A-Za-z0-9_]*\).*/\1/p' Statements.v)
assumptions.txt: Statements.vo $(SOURCES)
	@! grep -nwE 'Admitted|Axioms?|Parameter|Conjecture' $(SOURCES)
	{ echo 'From Minicc Require Import Statements.'; printf 'Print Assumptions %s.\n' $(THEOREMS); } > Assumptions.v
	coqc $(COQ) -noglob Assumptions.v > $@
	@test "$$(grep -cx 'Closed under the global context' $@)" = $(words $(THEOREMS)) || { cat $@; exit 1; }

.depend: _CoqProject $(SOURCES)
	coqdep -f _CoqProject > $@

clean:
	rm -f *.vo *.vos *.vok *.glob .*.aux .depend Assumptions.v assumptions.txt checkers.ml checkers.mli

-include .depend
