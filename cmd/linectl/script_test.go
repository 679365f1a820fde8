package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"linectl/internal/testkit"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"linectl": main}) }

func TestScripts(t *testing.T) { testscript.Run(t, testscript.Params{Dir: "testdata"}) }

func TestCBCFindsTheSameOptimum(t *testing.T) {
	testkit.Tool(t, "cbc")
	testscript.Run(t, testscript.Params{Dir: "testdata/cbc"})
}
