import react from '@vitejs/plugin-react';

export default {
  plugins: [react()],
  build: { target: ['chrome107', 'edge107', 'firefox104', 'safari16'], rolldownOptions: { input: 'vite.html' } },
};
