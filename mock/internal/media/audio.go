package media

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"slices"
)

// A recording is about a quarter of a second of mono silence. Its text is in a
// comment, so that transcribing it gives the text back.
const (
	sampleRate    = 24_000
	samples       = sampleRate / 4
	commentPrefix = "SPOKEN="
)

// AudioFormat is a way to write a recording.
type AudioFormat struct {
	ContentType string
	write       func(comment []byte) []byte
}

// AudioFormats are by the names that OpenAI gives them.
var AudioFormats = map[string]AudioFormat{
	"mp3":  {"audio/mpeg", mp3},
	"opus": {"audio/ogg", opus},
	"aac":  {"audio/aac", aac},
	"flac": {"audio/flac", flac},
	"wav":  {"audio/wav", wav},
	"pcm":  {"audio/pcm", func([]byte) []byte { return make([]byte, 2*samples) }}, // It has no place for a comment.
}

// Speak returns a recording of a string of at most 16 KiB.
func (f AudioFormat) Speak(text string) []byte {
	return f.write([]byte(commentPrefix + base64.StdEncoding.EncodeToString([]byte(text)) + ";"))
}

// Spoken returns the text of a recording that Speak made.
func Spoken(recording []byte) (text string, found bool) {
	_, rest, _ := bytes.Cut(recording, []byte(commentPrefix))
	encoded, _, found := bytes.Cut(rest, []byte(";"))
	if !found {
		return "", false
	}
	decoded, err := base64.StdEncoding.DecodeString(string(encoded))
	return string(decoded), err == nil
}

func le16(n int) []byte { return binary.LittleEndian.AppendUint16(nil, uint16(n)) }

func le32(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }

func riffChunk(id string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	padding := make([]byte, len(body)%2)
	return slices.Concat([]byte(id), le32(len(body)), body, padding)
}

func wav(comment []byte) []byte {
	const pcm, channels, bytesPerSample = 1, 1, 2
	format := riffChunk("fmt ", le16(pcm), le16(channels), le32(sampleRate),
		le32(sampleRate*bytesPerSample), le16(bytesPerSample), le16(8*bytesPerSample))
	data := riffChunk("data", make([]byte, bytesPerSample*samples))
	info := riffChunk("LIST", []byte("INFO"), riffChunk("ICMT", comment, []byte{0}))
	return riffChunk("RIFF", []byte("WAVE"), format, data, info)
}

// id3 returns an ID3v2.4 tag with one comment, in English and with no title.
func id3(comment []byte) []byte {
	size := func(body []byte) []byte { // Seven bits a byte.
		n := len(body)
		return []byte{byte(n >> 21 & 127), byte(n >> 14 & 127), byte(n >> 7 & 127), byte(n & 127)}
	}
	text := slices.Concat([]byte("\x00eng\x00"), comment)
	frame := slices.Concat([]byte("COMM"), size(text), []byte{0, 0}, text)
	return slices.Concat([]byte("ID3\x04\x00\x00"), size(frame), frame)
}

func mp3(comment []byte) []byte {
	// MPEG-2 layer III at 32 kbit/s has 576 samples in 96 bytes. Zeros after the header are silence.
	frame := make([]byte, 96)
	copy(frame, "\xff\xf3\x44\xc0")
	return slices.Concat(id3(comment), bytes.Repeat(frame, samples/576))
}

func aac(comment []byte) []byte {
	const header = "\xff\xf1\x58\x40\x01\x7f\xfc" // ADTS: low complexity, 24 kHz, mono, 11 bytes in all.
	const silence = "\x00\xc8\x00\x07"            // One channel with no bands, then the end mark.
	return slices.Concat(id3(comment), bytes.Repeat([]byte(header+silence), samples/1024))
}

// vorbisComment has no vendor and one comment.
func vorbisComment(comment []byte) []byte {
	return slices.Concat(le32(0), le32(1), le32(len(comment)), comment)
}

// crc is the plain checksum, highest bit first, that FLAC and Ogg use in three widths.
func crc(data []byte, width int, polynomial uint32) uint32 {
	var sum uint32
	polynomial <<= 32 - width
	for _, b := range data {
		sum ^= uint32(b) << 24
		for range 8 {
			sum = sum<<1 ^ polynomial*(sum>>31)
		}
	}
	return sum >> (32 - width)
}

func flac(comment []byte) []byte {
	const blockSize = 4096
	block := func(kind byte, body []byte) []byte {
		return slices.Concat([]byte{kind, 0, byte(len(body) >> 8), byte(len(body))}, body)
	}
	info := binary.BigEndian.AppendUint32(nil, blockSize<<16|blockSize)
	info = append(info, make([]byte, 6)...)                                         // The sizes of frames are not given.
	info = binary.BigEndian.AppendUint64(info, sampleRate<<44|(16-1)<<36|blockSize) // Mono, 16 bits, one block.
	info = append(info, make([]byte, 16)...)                                        // Nor is a checksum.

	frame := []byte("\xff\xf8\xc7\x08\x00") // The same facts again, and the frame's number.
	frame = append(frame, byte(crc(frame, 8, 0x07)))
	frame = append(frame, 0, 0, 0) // Every sample is zero.
	frame = binary.BigEndian.AppendUint16(frame, uint16(crc(frame, 16, 0x8005)))

	const streamInfo, lastWithComment = 0, 0x80 | 4
	return slices.Concat([]byte("fLaC"), block(streamInfo, info), block(lastWithComment, vorbisComment(comment)), frame)
}

func opus(comment []byte) []byte {
	const first, last = 2, 4
	const packets, samplesPerPacket = 12, 960 // Opus counts samples at 48 kHz.
	head := slices.Concat([]byte("OpusHead\x01\x01"), le16(0), le32(sampleRate), []byte{0, 0, 0})
	tags := slices.Concat([]byte("OpusTags"), vorbisComment(comment))
	silence := slices.Repeat([][]byte{[]byte("\xf8\xff\xfe")}, packets)
	return slices.Concat(
		oggPage(0, first, 0, head),
		oggPage(1, 0, 0, tags),
		oggPage(2, last, packets*samplesPerPacket, silence...),
	)
}

func oggPage(number int, flags byte, position int, packets ...[]byte) []byte {
	const serial, checksumAt = 1, 22
	var lengths []byte
	for _, packet := range packets {
		lengths = append(lengths, bytes.Repeat([]byte{255}, len(packet)/255)...)
		lengths = append(lengths, byte(len(packet)%255))
	}
	page := slices.Concat([]byte{'O', 'g', 'g', 'S', 0, flags}, le32(position), le32(0), le32(serial), le32(number),
		le32(0), []byte{byte(len(lengths))}, lengths, slices.Concat(packets...))
	binary.LittleEndian.PutUint32(page[checksumAt:], crc(page, 32, 0x04c11db7))
	return page
}

// audioSignatures match the start of the files that transcription services take: MP3 and AAC with a
// tag or without, WAV, Ogg, FLAC, WebM and M4A.
var audioSignatures = []string{"ID3", "RIFF????WAVE", "OggS", "fLaC", "\x1a\x45\xdf\xa3", "????ftyp"}

// IsAudio reports whether a file starts as a recording does.
func IsAudio(file []byte) bool {
	isFrame := len(file) > 1 && file[0] == 0xff && file[1]&0xe0 == 0xe0 && file[1] < 0xfe // Not UTF-16's mark.
	return isFrame || slices.ContainsFunc(audioSignatures, func(signature string) bool {
		return hasSignature(file, signature)
	})
}

// hasSignature lets a question mark stand for any byte.
func hasSignature(file []byte, signature string) bool {
	for i, want := range []byte(signature) {
		if i == len(file) || want != '?' && want != file[i] {
			return false
		}
	}
	return true
}
