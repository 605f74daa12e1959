package scaisend

// IDs returns the message id of each personalization, whether the reply had one id or a list.
func (r Receipt) IDs() []string {
	if len(r.MessageIDs) == 0 && r.MessageID != "" {
		return []string{r.MessageID}
	}
	return r.MessageIDs
}
