import './style.css';

navigator.serviceWorker.register(new URL('./offline.ts', import.meta.url));
navigator.serviceWorker.ready.then(() => (document.getElementById('state')!.textContent = 'Ready to go offline'));
