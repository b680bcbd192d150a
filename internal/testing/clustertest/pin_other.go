//go:build !linux

package clustertest

func (*Process) pin(int) {}
