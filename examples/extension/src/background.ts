chrome.runtime.onMessage.addListener((text, _sender, reply) => reply(text.split(/\s+/).filter(Boolean).length));
