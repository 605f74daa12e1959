package fakesend

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	_ "image/gif" // Each of these registers a format that ScaiSend takes.
	_ "image/jpeg"
	_ "image/png"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"

	_ "golang.org/x/image/webp" // As above.

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const maxImage = 10 << 20

// imageFormats are checked by name, since the program may have registered others.
var imageFormats = []string{"jpeg", "png", "gif", "webp"}

// storedImage is what an image's public address serves. It has no content once it is deleted.
type storedImage struct {
	contentType string
	content     []byte
	etag        string
}

func (s *Server) listImages(c *call, q scaisend.ListImagesParams) (*fake.Page[scaisend.Image], error) {
	images := fake.Select(&c.Caller.tenant.images, func(i *scaisend.Image) (scaisend.Image, bool) {
		return *i, fake.Is(q.Folder, i.Folder) && fake.Found(q.Search, i.OriginalFilename, i.AltText)
	})
	return page(images, q.Page, q.PageSize, 25), nil
}

func (s *Server) listImageFolders(c *call) ([]string, error) {
	folders := fake.Select(&c.Caller.tenant.images, func(i *scaisend.Image) (string, bool) {
		return i.Folder, i.Folder != ""
	})
	return fake.Set(folders), nil
}

func (s *Server) createImage(c *call, in scaisend.CreateImageRequest) (*scaisend.Image, error) {
	content := in.File.Content
	if len(content) > maxImage {
		return nil, fake.Errorf(http.StatusRequestEntityTooLarge, "", "The image is larger than %d MB", maxImage>>20)
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(content))
	if err != nil || !slices.Contains(imageFormats, format) {
		return nil, badRequest("The file is not a JPEG, PNG, GIF or WebP image")
	}
	if isBroken(content, format, config) {
		return nil, badRequest("The image is broken or cut short")
	}

	id := fake.ID("img_")
	url := s.env.URLs[fake.Send] + "/i/" + id
	s.images[id] = &storedImage{
		contentType: "image/" + format,
		content:     content,
		etag:        fmt.Sprintf(`"%x"`, sha256.Sum256(content)),
	}
	return c.Caller.tenant.images.Put(id, scaisend.Image{
		ID:               id,
		Filename:         id + "." + format,
		OriginalFilename: in.File.Name,
		ContentType:      "image/" + format,
		AltText:          in.AltText,
		Folder:           in.Folder,
		Size:             len(content),
		Width:            config.Width,
		Height:           config.Height,
		URL:              url,
		ThumbnailURL:     url + "?variant=thumbnail",
		CreatedAt:        s.now(),
		UpdatedAt:        s.now(),
	}), nil
}

// isBroken checks an image beyond its header. It decodes no GIF or WebP, of which Go reads only
// some, and no image whose pixels would fill the memory.
func isBroken(content []byte, format string, config image.Config) bool {
	const maxDecodedPixels = 4096 * 4096
	switch {
	case format == "gif":
		return !bytes.HasSuffix(bytes.TrimRight(content, "\x00\r\n"), []byte(";"))
	case format == "webp":
		return int64(binary.LittleEndian.Uint32(content[4:])) > int64(len(content)-8) // The size after these 8 bytes.
	case int64(config.Width)*int64(config.Height) <= maxDecodedPixels:
		_, _, err := image.Decode(bytes.NewReader(content))
		return err != nil
	case format == "png":
		return !bytes.Contains(content, []byte("IEND"))
	}
	return !bytes.Contains(content, []byte("\xff\xd9")) // A JPEG's end marker.
}

func (s *Server) getImage(c *call, id string) (*scaisend.Image, error) {
	return find(&c.Caller.tenant.images, "Image", id)
}

func (s *Server) updateImage(c *call, id string, in scaisend.UpdateImageRequest) (*scaisend.Image, error) {
	stored, err := s.getImage(c, id)
	if err != nil {
		return nil, err
	}
	fake.Patch(&stored.AltText, in.AltText)
	fake.Patch(&stored.Folder, in.Folder)
	stored.UpdatedAt = s.now()
	return stored, nil
}

func (s *Server) deleteImage(c *call, id string) error {
	if _, err := s.getImage(c, id); err != nil {
		return err
	}
	c.Caller.tenant.images.Delete(id)
	s.images[id] = &storedImage{}
	return nil
}

// downloadImage gives the image itself as its thumbnail.
func (s *Server) downloadImage(c *call, id string, q scaisend.DownloadImageParams) (*fake.Download, error) {
	stored := s.images[id]
	switch {
	case stored == nil:
		return nil, notFound("Image", id)
	case stored.content == nil:
		return nil, fake.Errorf(http.StatusGone, "", "The image was deleted")
	}
	if err := fake.OneOf("variant", q.Variant, "", "thumbnail"); err != nil {
		return nil, err
	}

	c.Header.Set("Cache-Control", "public, max-age=31536000, immutable")
	c.Header.Set("ETag", stored.etag)
	if strings.Contains(c.Request.Header.Get("If-None-Match"), stored.etag) {
		c.Status = http.StatusNotModified
		return download(stored.contentType, nil), nil
	}
	c.Header.Set("Content-Length", strconv.Itoa(len(stored.content)))
	if c.Request.Method == http.MethodHead {
		return download(stored.contentType, nil), nil
	}
	return download(stored.contentType, stored.content), nil
}

func (s *Server) headImage(c *call, id string) (any, error) {
	var params scaisend.DownloadImageParams
	if err := c.BindQuery(&params); err != nil {
		return nil, err
	}
	return s.downloadImage(c, id, params)
}

func download(contentType string, content []byte) *fake.Download {
	write := func(w io.Writer) error {
		_, err := bytes.NewReader(content).WriteTo(w)
		return err
	}
	return &fake.Download{ContentType: contentType, Write: write}
}
