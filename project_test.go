package scai_test

import (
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

func TestLinksInDocsLeadSomewhere(t *testing.T) {
	for path, page := range files(t, ".md") {
		for _, link := range regexp.MustCompile(`\[[\w /]+\]\(([^):#]+)[)#]`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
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
