package config

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const unitName = "linectl.service"

// locate finds a file that the configuration names: "credential:NAME" among
// systemd's credentials, and a relative path beside the configuration.
func (c *checker) locate(path string) string {
	if name, found := strings.CutPrefix(path, "credential:"); found {
		path, found = credential("/", name)
		if !found {
			c.sealed = append(c.sealed, name)
		}
		return path
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(c.path), path)
}

// credential returns where systemd puts a credential for the service. While that is
// stopped, it returns where the unit loads it from, or else false.
func credential(root, name string) (path string, found bool) {
	if folder := os.Getenv("CREDENTIALS_DIRECTORY"); folder != "" {
		return filepath.Join(folder, name), true
	}
	handed := filepath.Join(root, "run/credentials", unitName, name)
	source := cmp.Or(credentialSource(root, name), name)
	if !filepath.IsAbs(source) {
		source = filepath.Join("etc/credstore", source)
	}
	for _, path := range []string{handed, filepath.Join(root, source)} {
		if _, err := os.Stat(path); err == nil {
			return path, true
		}
	}
	return handed, false
}

// credentialSource returns the path in the last LoadCredential of the unit and its drop-ins.
func credentialSource(root, name string) (source string) {
	var files []string
	for _, folder := range []string{"lib/systemd/system", "etc/systemd/system"} {
		files = append(files, filepath.Join(root, folder, unitName))
	}
	dropIns, _ := filepath.Glob(filepath.Join(root, "etc/systemd/system", unitName+".d", "*.conf"))
	for _, file := range slices.Concat(files, dropIns) {
		text, _ := os.ReadFile(file) // One that is missing says nothing.
		for line := range strings.Lines(string(text)) {
			key, value, _ := strings.Cut(line, "=")
			id, path, _ := strings.Cut(strings.TrimSpace(value), ":")
			if strings.TrimSpace(key) == "LoadCredential" && id == name {
				source = path
			}
		}
	}
	return source
}
