const { MODE, PUBLIC_API, BANNER } = import.meta.env;

document.body.textContent = [MODE, PUBLIC_API, BANNER].filter(Boolean).join(' | ');
