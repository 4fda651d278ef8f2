// Package control holds the passes that reshape control flow: they remove blocks,
// copy them past decided branches, and turn branches into selections and tables.
// Package opt says what a pass takes and gives.
package control
