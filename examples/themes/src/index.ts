import dark from './app.scss?theme=dark&url';
import light from './app.scss?theme=light&url';

const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: light });
document.head.append(link);

document.querySelector('button')!.addEventListener('click', () => {
  link.href = link.getAttribute('href') === light ? dark : light;
});
