package config

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// keyLines returns the line of each key, named like "plc.poll" or "glass 2.trim".
func keyLines(text []byte) map[string]int {
	lines := map[string]int{}
	counts := map[string]int{}
	var table string
	var parser unstable.Parser
	parser.Reset(text)
	for parser.NextExpression() {
		expression := parser.Expression()
		var parts []string
		line := 0
		for keys := expression.Key(); keys.Next(); {
			parts = append(parts, string(keys.Node().Data))
			line = parser.Shape(keys.Node().Raw).Start.Line
		}
		switch key := strings.Join(parts, "."); expression.Kind {
		case unstable.Table:
			table = key + "."
		case unstable.ArrayTable:
			counts[key]++
			table = fmt.Sprintf("%s %d.", key, counts[key])
		default:
			lines[table+key] = line
		}
	}
	return lines
}

// tableName matches the name by which a fault points to one of several tables: "glass 2 (grey): trim".
var tableName = regexp.MustCompile(` \(.*\): `)

// place names the file, and the line of a key that is written in it.
func (c *checker) place(key string) string {
	if line := c.lines[tableName.ReplaceAllString(key, ".")]; line > 0 {
		return fmt.Sprintf("%s, line %d", c.path, line)
	}
	return c.path
}
