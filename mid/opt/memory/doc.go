// Package memory holds the passes that remove, merge and forward loads and stores,
// by what analysis.Aliases knows. Package opt says what a pass takes and gives.
package memory
