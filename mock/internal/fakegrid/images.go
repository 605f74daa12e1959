package fakegrid

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/media"
	"github.com/scai-go/scai/scaigrid"
)

const (
	maxImages      = 10
	tokensPerImage = 100
	imageLifetime  = time.Hour
	mediaPath      = "/v1/media/"
	dallE3         = "openai/dall-e-3"
)

// hostedImage is what a media address stands for. It is drawn when it is fetched.
type hostedImage struct {
	seed, size string
	expires    time.Time
}

func (i hostedImage) png() []byte {
	var width, height int
	_, _ = fmt.Sscanf(i.size, "%dx%d", &width, &height) // The size is one of the catalogue's.
	return media.PNG(i.seed, width, height)
}

func (s *Server) generateImages(c *call, in scaigrid.GenerateImagesRequest) (*scaigrid.Images, error) {
	m, err := s.modelFor(c, in.Model, scaigrid.ModalityImage)
	if err != nil {
		return nil, err
	}
	count := cmp.Or(in.N, 1)
	size := cmp.Or(in.Size, "1024x1024")
	err = fake.FirstError(
		fake.NotBlank("prompt", in.Prompt),
		fake.Between("n", count, 1, maxImages),
		fake.OneOf("size", size, m.sizes...),
		fake.OneOf("quality", in.Quality, "", "standard", "hd"),
		fake.OneOf("style", in.Style, "", "vivid", "natural"),
		fake.OneOf("response_format", in.ResponseFormat, "", "url", "b64_json"),
		fake.Objects("metadata", omitNull(in.Metadata)),
		checkImageStrictly(c, in, m),
	)
	if err != nil {
		return nil, err
	}
	if err := s.applyBudgets(c); err != nil {
		return nil, err
	}
	images := make([]scaigrid.Image, count)
	for i := range images {
		image := hostedImage{seed: fmt.Sprint(i, " ", in.Prompt), size: size, expires: c.Now.Add(imageLifetime)}
		if in.ResponseFormat == "b64_json" {
			c.Unlocked(func() { images[i].Base64 = base64.StdEncoding.EncodeToString(image.png()) })
		} else {
			token := fake.Random(32)
			s.images.Put(token, image)
			images[i].URL = s.env.URLs[fake.Grid] + mediaPath + token
		}
		if m.Slug == dallE3 {
			images[i].RevisedPrompt = "An image of: " + in.Prompt
		}
	}
	s.bill(c, m, tokenUsage(countTokens(in.Prompt), count*tokensPerImage), true)
	return &scaigrid.Images{Data: images}, nil
}

// mediaRoute serves the addresses of images, whose real path is not published.
func (s *Server) mediaRoute() fake.Route[*caller] {
	return fake.Route[*caller]{
		Operation: fake.Operation{Name: "GetMedia", Method: http.MethodGet, Path: mediaPath + "{token}", Open: true},
		Serve: func(c *call) (any, error) {
			image := s.images.Get(c.Args[0])
			if image == nil || !c.Now.Before(image.expires) {
				return nil, notFound("Media")
			}
			return &fake.Download{ContentType: "image/png", Write: func(w io.Writer) error {
				_, err := w.Write(image.png())
				return err
			}}, nil
		},
	}
}
