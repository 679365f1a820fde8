package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"linectl/internal/testkit"
)

func TestMain(m *testing.M) {
	if os.Getenv("LINECTL_LAYOUTS") == "" { // The user's own layouts must not read the tests' files.
		_ = os.Setenv("LINECTL_LAYOUTS", filepath.Join(os.TempDir(), "linectl-no-layouts"))
	}
	testscript.Main(m, map[string]func(){"linectl": main})
}

func TestScripts(t *testing.T) { testscript.Run(t, testscript.Params{Dir: "testdata"}) }

func TestCBCFindsTheSameOptimum(t *testing.T) {
	testkit.Tool(t, "cbc")
	testscript.Run(t, testscript.Params{Dir: "testdata/cbc"})
}
