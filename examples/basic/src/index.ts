import logo from './logo.svg';
import './style.css';

const image = Object.assign(new Image(), { src: logo, alt: '' });
const heading = Object.assign(document.createElement('h1'), { textContent: 'Hello from webpack-prefab' });
document.body.append(image, heading);
