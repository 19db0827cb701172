(chaperone-prompt-tag (new-prompt) values values)
