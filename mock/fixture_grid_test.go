package mock_test

func gridParticulars() particulars {
	return particulars{
		knownIDs: map[string]string{"slug": "openai%2Fgpt-4o"},
		bodies: map[string]string{
			"CreateCore":           `{"name":"TEXT","source":{"a":1}}`,
			"Chat":                 `{"model":"openai/gpt-4o","messages":[{"role":"user","content":"TEXT"}]}`,
			"Embed":                `{"model":"mistral/mistral-embed","input":["TEXT"]}`,
			"SetModulePermissions": `{"permissions":["scaicore:view"]}`,
		},
	}
}
