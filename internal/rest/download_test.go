package rest_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

func TestADownloadsFilenameCannotLeaveItsDirectory(t *testing.T) {
	tests := map[string]struct{ disposition, want string }{
		"a name":         {`attachment; filename="a.mp3"`, "a.mp3"},
		"a path":         {`attachment; filename="../../a.mp3"`, "a.mp3"},
		"a Windows path": {`attachment; filename="c:\\\\a.mp3"`, "a.mp3"},
		"no name":        {`attachment`, ""},
		"the parent":     {`attachment; filename=".."`, ""},
		"the root":       {`attachment; filename="/"`, ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := serve(t, reply(200, "ID3", "Content-Type", "audio/mpeg", "Content-Disposition", test.disposition))
			speech := expect.Call(clientOf(t, scaigrid.New, server).Synthesize(t.Context(), scaigrid.SynthesizeRequest{})).OK(t)
			expect.Equal(t, speech.Filename, test.want)
			expect.OK(t, speech.Close())
		})
	}
}

func TestJSONInPlaceOfAudioIsAnErrorThatNamesTheWayOut(t *testing.T) {
	server := serve(t, reply(200, `{"url":"https://a.example"}`, "Content-Type", "application/json"))
	err := failure(clientOf(t, scaigrid.New, server).Synthesize(t.Context(), scaigrid.SynthesizeRequest{}))
	expect.Equal(t, expect.Refused(t, err, 200, scai.CodeUnexpectedReply).Fix, "read the reply with Do")
}
