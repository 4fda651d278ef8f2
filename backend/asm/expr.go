// Package asm is the built-in assembler.
package asm

type term struct{ symbol *symbol }

type symbol struct{ name string }
