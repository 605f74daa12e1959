package mock_test

func sendParticulars() particulars {
	return particulars{
		knownIDs: map[string]string{"email": private + "@example.com"},
		bodies: map[string]string{
			"SendMail": `{"personalizations":[{"to":[{"email":"TEXT@example.org"}]}],"from":{"email":"hi@acme.example"},
				"subject":"TEXT","content":[{"type":"text/plain","value":"Hi"}],"send_at":SOON}`,
			"CreateImage": "--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"TEXT.gif\"\r\n" +
				"Content-Type: image/gif\r\n\r\nGIF89a\x01\x00\x01\x00\x00\x00\x00;\r\n--part--",
		},
		queries: map[string]string{"DeleteAllBounces": "delete_all=true"},
		fillRest: func(f *fixture) {
			f.create("/v3/suppression/bounces")
			f.ids["message_id"] = f.create("/v3/mail/send")
			f.ids["role_id"] = f.create("/api/admin/roles")
		},
	}
}
