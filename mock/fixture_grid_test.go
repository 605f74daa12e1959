package mock_test

import "strings"

func gridParticulars() particulars {
	const (
		chat   = `{"model":"openai/gpt-4o","messages":[{"role":"user","content":"TEXT"}]}`
		embed  = `{"model":"mistral/mistral-embed","input":["TEXT"]}`
		image  = `{"model":"openai/dall-e-2","prompt":"TEXT"}`
		speech = `{"model":"openai/tts-1","input":"TEXT"}`
	)
	recording := strings.Join([]string{
		"--part", `Content-Disposition: form-data; name="model"`, "", "openai/whisper-1",
		"--part", `Content-Disposition: form-data; name="file"; filename="a.wav"`, "", "TEXT",
		"--part--",
	}, "\r\n")
	return particulars{
		knownIDs: map[string]string{"slug": "openai%2Fgpt-4o", "id": "openai/gpt-4o", "module_id": "scaibot"},
		bodies: map[string]string{
			"CreateCore":           `{"name":"TEXT","source":{"a":1}}`,
			"SetModulePermissions": `{"permissions":["scaicore:view"]}`,
			"CreateSession":        `{"model":"openai/gpt-4o","title":"TEXT"}`,
			"SendSessionMessage":   `{"content":"TEXT"}`,
			"CreateBudget":         `{"scope":"tenant","period":"total","cost_limit":"1000"}`,
			"CreateWebhook":        `{"url":"http://TEXT.test","events":["scaicore.deleted"],"secret":"s"}`,
			"Chat":                 chat,
			"OpenAIChat":           chat,
			"Embed":                embed,
			"OpenAIEmbed":          embed,
			"GenerateImages":       image,
			"OpenAIGenerateImages": image,
			"Synthesize":           speech,
			"OpenAISynthesize":     speech,
			"Transcribe":           recording,
			"OpenAITranscribe":     recording,
		},
	}
}
