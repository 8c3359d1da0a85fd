document.body.textContent = 'Each page shows its word count at the bottom right.';
