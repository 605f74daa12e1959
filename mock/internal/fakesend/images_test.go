package fakesend_test

import (
	"bytes"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func picture(t *testing.T, name string) scai.File {
	t.Helper()
	var content bytes.Buffer
	expect.OK(t, png.Encode(&content, image.NewGray(image.Rect(0, 0, 3, 2))))
	return scai.File{Name: name, Content: content.Bytes()}
}

func TestImages(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	ctx := t.Context()
	upload := func(file scai.File, folder string) expect.Result[*scaisend.Image] {
		in := scaisend.CreateImageRequest{File: file, Folder: folder, AltText: "In " + folder}
		return expect.Call(alice.CreateImage(ctx, in))
	}
	logo := upload(picture(t, "logo.png"), "brand").OK(t)
	expect.Equal(t, logo.OriginalFilename, "logo.png")
	expect.Equal(t, logo.ContentType, "image/png")
	expect.Equal(t, logo.Width, 3)
	expect.Equal(t, logo.Height, 2)

	const webp = "RIFF\x1a\x00\x00\x00WEBPVP8L\x0d\x00\x00\x00\x2f\x00\x00\x00\x10\x07\x10\x11\x11\x88\x88\xfe\x07\x00"
	dot := upload(scai.File{Name: "dot", Content: []byte(webp)}, "misc").OK(t)
	expect.Equal(t, dot.ContentType, "image/webp")
	upload(scai.File{Name: "a.png", ContentType: "image/png", Content: []byte("<svg/>")}, "").Refused(t, 400, "")
	upload(scai.File{Name: "a.png", Content: make([]byte, 10<<20+1)}, "").Refused(t, 413, "")

	for params, want := range map[scaisend.ListImagesParams][]scaisend.Image{
		{PageSize: 1}:       {*logo, *dot},
		{Folder: "brand"}:   {*logo},
		{Search: "LOGO"}:    {*logo},
		{Search: "in misc"}: {*dot},
	} {
		expect.Equal(t, expect.All(alice.AllImages(ctx, &params)).OK(t), want)
	}
	expect.OK(t, alice.DeleteImage(ctx, logo.ID))
	expect.Call(alice.GetImage(ctx, logo.ID)).Refused(t, 404, "")
}

func TestAnImagesPublicAddress(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	const gif = "GIF89a\x01\x00\x01\x00\x00\x00\x00;"
	upload := scaisend.CreateImageRequest{File: scai.File{Name: "a.gif", Content: []byte(gif)}, Folder: "old"}
	stored := expect.Call(alice.CreateImage(ctx, upload)).OK(t)
	expect.Call(alice.UpdateImage(ctx, stored.ID, scaisend.UpdateImageRequest{Folder: new("logos")})).OK(t)
	expect.Equal(t, expect.Call(alice.ListImageFolders(ctx)).OK(t), []string{"logos"})

	got := browse(t, p, "GET", stored.URL, "")
	expect.Equal(t, got.body, gif)
	expect.Equal(t, got.header.Get("Content-Type"), "image/gif")
	head := browse(t, p, "HEAD", stored.ThumbnailURL, "")
	expect.Equal(t, head.body, "")
	expect.Equal(t, head.header.Get("Content-Length"), "14")
	expect.Equal(t, browse(t, p, "GET", stored.URL, "", "If-None-Match", got.header.Get("ETag")).status, 304)

	expect.OK(t, alice.DeleteImage(ctx, stored.ID))
	expect.Call(alice.DownloadImage(ctx, stored.ID, nil)).Refused(t, 410, "")
	expect.Call(alice.DownloadImage(ctx, "img_unknown", nil)).Refused(t, 404, "")
}

func TestAnImageThatIsCutShortIsRefused(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	var asGIF, asJPEG, largePNG bytes.Buffer
	expect.OK(t, gif.Encode(&asGIF, image.NewGray(image.Rect(0, 0, 9, 9)), nil))
	expect.OK(t, jpeg.Encode(&asJPEG, image.NewGray(image.Rect(0, 0, 9, 9)), nil))
	expect.OK(t, png.Encode(&largePNG, image.NewGray(image.Rect(0, 0, 4097, 4096))))
	const webp = "RIFF\x1a\x00\x00\x00WEBPVP8L\x0d\x00\x00\x00\x2f\x00\x00\x00\x10\x07\x10\x11\x11\x88\x88\xfe\x07\x00"
	for name, test := range map[string]struct {
		whole []byte
		keep  int
	}{
		"PNG":       {picture(t, "").Content, 33},
		"large PNG": {largePNG.Bytes(), 33},
		"GIF":       {asGIF.Bytes(), asGIF.Len() - 4},
		"JPEG":      {asJPEG.Bytes(), asJPEG.Len() - 4},
		"WebP":      {[]byte(webp), len(webp) - 4},
	} {
		t.Run(name, func(t *testing.T) {
			in := scaisend.CreateImageRequest{File: scai.File{Name: "a", Content: test.whole}}
			expect.Call(alice.CreateImage(t.Context(), in)).OK(t)
			in.File.Content = test.whole[:test.keep]
			expect.Says(t, expect.Call(alice.CreateImage(t.Context(), in)).Err(), "400", "cut short")
		})
	}
}
