package wire

import (
	"bytes"
	"net/http"
	"path"
	"strings"

	"github.com/scai-go/scai"
)

// audioTypes gives the type of an audio file by its extension. The table of package mime
// differs from one machine to the next.
var audioTypes = map[string]string{
	".aac":  "audio/aac",
	".flac": "audio/flac",
	".m4a":  "audio/mp4",
	".mp3":  "audio/mpeg",
	".mpga": "audio/mpeg",
}

// mediaTypeOf returns the type of a file that begins with start.
func mediaTypeOf(file scai.File, start []byte) string {
	if file.ContentType != "" {
		return file.ContentType
	}
	detected := detectType(start)
	byExtension, isAudio := audioTypes[strings.ToLower(path.Ext(file.Name))]
	// An MP4 container need not say that it holds only audio.
	if isAudio && (detected == "application/octet-stream" || detected == "video/mp4") {
		return byExtension
	}
	return detected
}

// detectType adds the audio formats that [http.DetectContentType] does not know.
func detectType(start []byte) string {
	switch {
	case bytes.HasPrefix(start, []byte("fLaC")):
		return "audio/flac"
	case len(start) > 4 && bytes.HasPrefix(start[4:], []byte("ftypM4A")):
		return "audio/mp4"
	case len(start) > 1 && start[0] == 0xFF && start[1]&0xE6 == 0xE2: // A frame of MPEG layer III, with no ID3 tag.
		return "audio/mpeg"
	}
	return http.DetectContentType(start)
}
