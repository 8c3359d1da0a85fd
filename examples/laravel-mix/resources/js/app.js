import $ from 'jquery';
import './greeting.css';

$('h1').text(window.greet(window.shopName));
