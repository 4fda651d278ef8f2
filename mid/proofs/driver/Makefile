# Builds bin/minicc-checkers from the extracted checkers and the driver.

BIN = ../../../bin
SOURCES = ../checkers.mli ../checkers.ml tokens.ml terms.ml main.ml

$(BIN)/minicc-checkers: $(SOURCES)
	mkdir -p $(BIN)/ocaml && cp $(SOURCES) $(BIN)/ocaml
	cd $(BIN)/ocaml && ocamlfind ocamlopt -w +8 -warn-error +8 $(notdir $(SOURCES)) -o ../minicc-checkers
