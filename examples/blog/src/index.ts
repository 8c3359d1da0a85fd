import { frontMatter, html } from './posts/green-tea.md';
import './style.css';

const { title, cover } = frontMatter as { title: string; cover: string };
const article = Object.assign(document.createElement('article'), { innerHTML: html });
article.prepend(
  Object.assign(new Image(), { src: cover, alt: '' }),
  Object.assign(document.createElement('h1'), { textContent: title }),
);
document.body.append(article);
