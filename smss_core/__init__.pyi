from .errors import SMSSError as SMSSError
from .errors import TooLargeError as TooLargeError
from .limits import Limits as Limits
from .measures.smss import SMSS as SMSS
from .network import Network as Network
from .progress import reporting as reporting
from .readers import load as load
from .structure import Structure as Structure
