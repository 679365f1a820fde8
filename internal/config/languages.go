package config

import (
	"cmp"
	"fmt"

	"linectl/internal/locale"
)

func (c *checker) languages(f file, config *Config) {
	all, err := locale.Load(c.locate(f.Panel.Catalogues))
	if err != nil {
		c.fail("panel.catalogues", err)
		return
	}
	config.Languages, config.TableLanguages = all, map[string]string{}
	known := func(key, code string) { c.oneOf(key, cmp.Or(code, locale.English), all.Codes()...) }
	known("panel.language", f.Panel.Language)
	for i, t := range f.Tables {
		known(fmt.Sprintf("table %d (%s): language", i+1, t.Name), t.Language)
		config.TableLanguages[t.Name] = t.Language
	}
	for i, user := range f.Panel.Users {
		known(fmt.Sprintf("panel.user %d (%s): language", i+1, user.Name), user.Language)
	}
}

// LanguageOf returns that of a user at a table. Either may be unknown.
func (c *Config) LanguageOf(user User, table string) *locale.Language {
	return c.Languages[cmp.Or(user.Language, c.TableLanguages[table], c.Panel.Language, locale.English)]
}
