package scai_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

// files returns the text of the files with an extension, by path.
func files(t *testing.T, extension string) map[string]string {
	texts := map[string]string{}
	expect.OK(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == extension {
			texts[path] = string(expect.Call(os.ReadFile(path)).OK(t))
		}
		return err
	}))
	return texts
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestCodeInDocsIsCodeThatIsTested(t *testing.T) {
	for _, language := range []string{"go", "yaml"} {
		var tested strings.Builder
		for _, text := range files(t, "."+language) {
			tested.WriteString(squeeze(text))
		}
		for path, page := range files(t, ".md") {
			for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
				if !strings.Contains(tested.String(), squeeze(block[1])) {
					t.Errorf("%s: this is in no .%s file:\n%s", path, language, block[1])
				}
			}
		}
	}
}

var (
	codeBlock   = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	localLink   = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// anchors returns the anchors that GitHub gives to the headings of a page.
func anchors(page string) map[string]bool {
	found := map[string]bool{}
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		base := strings.ReplaceAll(words, " ", "-")
		anchor := base
		for n := 1; found[anchor]; n++ { // A repeated heading gets a number.
			anchor = fmt.Sprintf("%s-%d", base, n)
		}
		found[anchor] = true
	}
	return found
}

func TestLinksInDocsLeadSomewhere(t *testing.T) {
	pages := files(t, ".md")
	for path, page := range pages {
		for _, link := range localLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
			target, anchor := path, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !anchors(pages[target])[anchor] {
				t.Errorf("%s: %s has no heading for #%s", path, target, anchor)
			}
		}
	}
}

func TestClientsLinkNeitherEachOtherNorTheFakes(t *testing.T) {
	const heavy = `/scai/mock|openapi|yaml|opentelemetry|^testing$`
	for _, name := range []string{"scaiflow", "scaikey", "scaivault", "scaigrid", "scaisend", "authchain"} {
		forbidden := regexp.MustCompile(heavy + `|/scai/(scai\w+|authchain)$`)
		if name == "authchain" {
			forbidden = regexp.MustCompile(heavy)
		}
		list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{join .Deps " "}}`, "./"+name)
		for dependency := range strings.FieldsSeq(string(expect.Call(list.Output()).OK(t))) {
			if forbidden.MatchString(dependency) {
				t.Errorf("%s links %s", name, dependency)
			}
		}
	}
}
