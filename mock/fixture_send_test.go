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
			f.ids["RetryMessage"] = sendUnwantedMail(f)
		},
	}
}

// sendUnwantedMail returns the id of a message that was reported as spam, and then bounced.
func sendUnwantedMail(f *fixture) string {
	const recipient = private + "-unwanted@example.com"
	const body = `{"personalizations":[{"to":[{"email":"` + recipient + `"}]}],"from":{"email":"hi@acme.example"},
		"subject":"Hi","content":[{"type":"text/plain","value":"Hi"}]}`
	id := idIn([]byte(f.asOwner(f.find("SendMail"), body).body))
	f.p.ReportSpam(id, recipient)
	f.p.Bounce(id, recipient)
	f.ids["GetSpamReports"] = recipient
	f.ids["DeleteSpamReports"] = recipient
	return id
}
