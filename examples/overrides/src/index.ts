import tick from './icons/tick.svg';
import logo from './logo.svg';

document.body.innerHTML = `<img src="${logo}" alt=""><p>${tick} The merged rule won.</p>`;
