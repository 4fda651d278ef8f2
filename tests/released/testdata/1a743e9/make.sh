#!/bin/sh
# Wrote the folders amd64 and arm64, with MINICC naming a build of commit 1a743e9.
# They stand for what users have stored, so they are never written again.
set -e
gcc -w -fcommon program.c library.c -lm -o reference
./reference > output.txt
rm reference
for target in amd64 arm64; do
	mkdir $target
	compile="$MINICC --target=$target -w -fcommon -ffile-prefix-map=$PWD=."
	$compile -c program.c -o $target/program.o
	$compile -c -g -fPIC -O0 program.c -o $target/program-debug.o
	$compile -c -g library.c
	ar rcsD $target/library.a library.o
	rm library.o
	$compile --emit=il --after=ilgen -g -fPIC program.c -o $target/ilgen.il
	$compile --emit=il program.c -o $target/optimised.il
	$compile --emit=il --after=legalize program.c -o $target/legalize.il
	$compile --emit=il --after=ssa library.c -o $target/library.il
	$compile --emit=il --after=spill library.c -o $target/spill.il
	$compile --emit=il --after=dessa program.c -o $target/dessa.il
done
