import { createRoot } from 'react-dom/client';
import Page from './page.mdx';

createRoot(document.getElementById('root')!).render(<Page />);
