import './Menu.css';

export default function Menu() {
  return <p className="menu">Sencha and oolong</p>;
}
