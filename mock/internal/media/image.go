// Package media makes the small, valid and deterministic images and recordings that
// the fake models give.
package media

import (
	"bytes"
	"crypto/sha256"
	"image"
	"image/color"
	"image/png"
)

// PNG returns an image of 16 by 16 tiles in two colours, which a seed decides.
func PNG(seed string, width, height int) []byte {
	const tiles = 16
	pattern := sha256.Sum256([]byte(seed)) // It has a bit for each tile.
	ink := color.RGBA{R: pattern[0] / 2, G: pattern[1] / 2, B: pattern[2] / 2, A: 255}
	picture := image.NewPaletted(image.Rect(0, 0, width, height), color.Palette{color.White, ink})
	for y := range height {
		row := picture.Pix[y*width : (y+1)*width]
		for x := range row {
			tile := y*tiles/height*tiles + x*tiles/width
			row[x] = pattern[tile/8] >> (tile % 8) & 1
		}
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // It fails only for an empty image or a failing writer.
	return file.Bytes()
}
