//go:build !linux

package main

func preferHugePages() (allocated, room int) { return 0, 20 << 20 }
